// MaxScore over windows of documents, with the bounds of just the blocks in each window. Within one it works
// a list at a time, in loops with few branches.
#include "search/query/algorithms.hpp"

namespace lanepack {

namespace {

// Windows start small, so that the threshold rises early.
constexpr u32 kFirstWindow = 512, kMaxWindow = 4096;

class Window {
 public:
  Window(Cursors cursors, TopHits& top) : top_(top) {
    for (Cursor* cursor : cursors) terms_.push_back({cursor, 0});
  }

  void search(u32 first, u32 last) {
    for (Term& term : terms_) term.bound = term.cursor->boundBetween(first, last);
    // The optional lists should be the long ones, since they are only looked up.
    std::ranges::sort(
        terms_, {}, [](const Term& term) { return term.bound / static_cast<double>(term.cursor->count()); });
    size_t optional = 0;
    double rest = 0;
    for (; optional < terms_.size() && rest + terms_[optional].bound <= top_.threshold(); optional++)
      rest += terms_[optional].bound;
    if (optional == terms_.size()) return;

    gather(std::span(terms_).subspan(optional), first, last, top_.threshold() - rest);
    while (optional-- > 0) {
      rest -= terms_[optional].bound;
      if (terms_[optional].bound > 0) lookUp(*terms_[optional].cursor, top_.threshold() - rest);
    }
    for (size_t i = 0; i < count_; i++) top_.offer(candidates_[i].document, candidates_[i].score);
  }

 private:
  struct Term {
    Cursor* cursor;
    double bound;
  };

  // The candidates are the documents that score more than `needed` in the essential lists.
  void gather(std::span<Term> essential, u32 first, u32 last, double needed) {
    size_t count = 0;
    const auto keep = [&](u32 document, double score) {
      candidates_[count] = {document, score};
      count += score > needed;
    };
    for (const Term& term : essential) term.cursor->advance(first);
    if (essential.size() == 1) {
      essential[0].cursor->scoreUpTo(last, keep);
    } else {
      u64 present[kMaxWindow / 64] = {};
      for (const Term& term : essential) {
        term.cursor->scoreUpTo(last, [&](u32 document, double score) {
          const size_t slot = (document - first) % kMaxWindow;
          // A sum that is not present is stale.
          const u64 known = -(present[slot / 64] >> slot % 64 & 1);
          sums_[slot] = std::bit_cast<double>(baseline::loadAs<u64>(&sums_[slot]) & known) + score;
          present[slot / 64] |= u64{1} << slot % 64;
        });
      }
      for (size_t word = 0; word <= (last - first) / 64; word++) {
        for (u64 bits = present[word]; bits != 0; bits &= bits - 1) {
          const size_t slot = 64 * word + baseline::lowestSetBit(bits);
          keep(first + slot, sums_[slot]);
        }
      }
    }
    count_ = count;
  }

  void lookUp(Cursor& cursor, double needed) {
    size_t kept = 0;
    for (size_t i = 0; i < count_; i++) {
      Hit hit = candidates_[i];
      cursor.advance(hit.document);
      if (cursor.document() == hit.document) hit.score += cursor.score();
      candidates_[kept] = hit;
      kept += hit.score > needed;
    }
    count_ = kept;
  }

  TopHits& top_;
  std::vector<Term> terms_;
  size_t count_ = 0;
  Hit candidates_[kMaxWindow + 1];
  double sums_[kMaxWindow];
};

}  // namespace

void searchByBlockMax(Cursors cursors, TopHits& top) {
  std::ranges::sort(cursors, {}, &Cursor::bound);
  Window window(cursors, top);
  double optionalBound = 0;
  for (u32 first = 0, size = kFirstWindow;; size = std::min(2 * size, kMaxWindow)) {
    // Only the lists that could make a hit anywhere decide where the next window starts.
    for (; !cursors.empty() && optionalBound + cursors[0]->bound() <= top.threshold();
         cursors = cursors.subspan(1))
      optionalBound += cursors[0]->bound();
    for (Cursor* cursor : cursors) cursor->advance(first);
    first = firstDocument(cursors);
    if (first == kNoDocument) return;
    const u32 last = first + std::min(size - 1, kNoDocument - 1 - first);
    window.search(first, last);
    first = last + 1;
  }
}

}  // namespace lanepack
