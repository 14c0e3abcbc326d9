#pragma once

#include "search/file/list_reader.hpp"
#include "search/query/scorer.hpp"

namespace lanepack {

// The documents of one term or tag.
class TermScorer final : public Scorer {
 public:
  TermScorer(const Context& context, const ListEntry& entry, double weight);

  u32 list(const Request& request, Matches& out) override;
  void check(Matches& matches, Role role, double needed) override;
  double boundBetween(u32 first, u32 last) override;
  [[nodiscard]] bool scoresLate() const override { return reader_.blocks() > 1; }

  ListReader& reader() { return reader_; }

  // Finds the matches that it has, and writes their indexes. For each block with some, it calls
  // visit(block, first, places): where they start among those found, and their places in the block, which the
  // reader then holds. Returns how many there are.
  template <class Visit>
  size_t locate(const Matches& matches, std::span<const CandidateGroup> groups, u32* indexes, Visit visit) {
    u32* const places = context_.arena.take<u32>(matches.size + kBatchPadding);
    size_t found = 0;
    for (size_t i = 0; i < groups.size(); i++) {
      const auto [block, first, end] = groups[i];
      prefetchAfter(groups, i);
      const size_t count =
          context_.idKernels.locate(matches.documents, first, end, reader_.relativeIds(block),
                                    reader_.lengthOf(block), reader_.baseOf(block), indexes + found, places);
      if (count > 0) visit(block, found, std::span<const u32>(places, count));
      found += count;
    }
    return found;
  }

  // The blocks that could hold some of the matches. They last as long as the
  // arena's scope.
  std::span<CandidateGroup> groupsOf(const Matches& matches);

 private:
  // Keeps a few blocks on their way into the cache.
  void prefetchAfter(std::span<const CandidateGroup> groups, size_t current) const {
    constexpr size_t kAhead = 6;
    for (size_t i = current == 0 ? 0 : current + kAhead; i <= current + kAhead && i < groups.size(); i++)
      reader_.prefetch(groups[i].block);
  }

  u32 listBlock(size_t block, const Request& request, double needed, Matches& out, u32* frequencies);
  [[nodiscard]] std::span<CandidateGroup> withoutHopeless(std::span<CandidateGroup> groups,
                                                          const Matches& matches, double needed) const;
  void filter(Matches& matches, Role role);

  double weight_;
  // Where it was last, in each of its jobs.
  size_t listed_ = 0, checked_ = 0, bounded_ = 0;
  ListReader reader_;
};

}  // namespace lanepack
