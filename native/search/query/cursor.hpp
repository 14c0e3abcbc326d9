#pragma once

#include "search/bm25.hpp"
#include "search/index_reader.hpp"

namespace lanepack {

// Moves forward through one term's list. It decodes a block's frequencies only if one is scored.
class Cursor {
 public:
  Cursor(IndexReader& index, const TermEntry& entry, const Bm25& bm25, double idf);

  // kNoDocument at the end.
  [[nodiscard]] u32 document() const { return documents_[at_]; }
  [[nodiscard]] size_t count() const { return count_; }

  // No score of the list exceeds this.
  [[nodiscard]] double bound() const { return bound_; }
  // The same, for its documents from `first` to `last` that are still to come.
  [[nodiscard]] double boundBetween(u32 first, u32 last) const;

  double score() {
    if (!hasFrequencies_) readFrequencies();
    return bm25_.score(idf_, frequencies_[at_], lengths_[document()]);
  }

  void next() {
    if (++at_ >= length_) load(0);
  }

  // To the first document that is at least `target`.
  void advance(u32 target) {
    while (documents_[length_ - 1] < target) load(target);
    while (documents_[at_ + kStride - 1] < target) at_ += kStride;
    u32 below = 0;
    for (size_t i = 0; i < kStride; i++) below += u32{documents_[at_ + i] < target};
    at_ += below;
  }

  // Calls visit(document, score) for each posting up to `last`, and moves past them.
  template <class Visit>
  void scoreUpTo(u32 last, Visit visit) {
    while (document() <= last) {
      if (!hasFrequencies_) readFrequencies();
      const Bm25 bm25 = bm25_;
      const DocumentLengths lengths = lengths_;
      const double idf = idf_;
      size_t at = at_;
      for (; documents_[at] <= last; at++)
        visit(documents_[at], bm25.score(idf, frequencies_[at], lengths[documents_[at]]));
      at_ = at;
      if (at >= length_) load(0);
    }
  }

 private:
  static constexpr size_t kStride = 16;

  // The first later block that could hold `target`, or else a block of kNoDocument.
  void load(u32 target);
  void hold(size_t length);
  void readFrequencies();
  [[nodiscard]] double boundOfBlocks(size_t first, size_t last) const;

  IndexReader& index_;
  Bm25 bm25_;
  DocumentLengths lengths_;
  double idf_, bound_ = 0;
  size_t count_;
  std::optional<LongList> list_;
  size_t nextBlock_ = 0, length_ = 0, at_ = 0;
  bool hasFrequencies_ = true;
  // kNoDocument follows the block.
  u32 documents_[kIndexBlockSize + kStride];
  u32 frequencies_[kIndexBlockSize];
};

}  // namespace lanepack
