#include "search/build/sources.hpp"
#include "search/file/position_reader.hpp"

namespace lanepack {
namespace {

// No other source has documents among its own, so it copies a whole list at once.
class IndexSource final : public TermSource {
 public:
  IndexSource(const IndexReader& index, const Renumbering& renumbering, bool withPositions)
      : index_(index),
        renumbering_(renumbering),
        withPositions_(withPositions),
        terms_(index.dictionary().walk()) {}

  bool nextTerm() override {
    if (!terms_.next()) return false;
    term = terms_.term();
    document = renumbering_.first();
    return true;
  }

  void copyBelow(u32 /*end*/, ListWriter& list) override {
    ListReader own(index_, terms_.entry());
    std::optional<PositionReader> positions;
    if (withPositions_ && !term.starts_with(kTagMark)) positions.emplace(index_, terms_.entry(), own);
    u32 ids[kIndexBlockSize];
    for (size_t block = 0; block < own.blocks(); block++) {
      own.readIds(block, ids);
      const auto frequencies = own.checkedFrequencies();
      u32 first = positions ? positions->firstOfBlock(block) : 0;
      for (size_t i = 0; i < frequencies.size(); first += frequencies[i++]) {
        const u32 fresh = renumbering_[ids[i]];
        if (fresh == kNoDocument) continue;
        if (positions) copyPositions(*positions, first, frequencies[i], list);
        list.add(fresh, frequencies[i]);
      }
    }
    document = kNoDocument;
  }

 private:
  static void copyPositions(PositionReader& reader, u32 first, u32 count, ListWriter& list) {
    const auto positions = reader.read(first, count);
    reader.requireIncreasing(positions);
    for (size_t i = 0; i < count; i++) list.addGap(positions[i] - (i == 0 ? ~0U : positions[i - 1]));
  }

  const IndexReader& index_;
  const Renumbering& renumbering_;
  bool withPositions_;
  Dictionary::Walk terms_;
};

}  // namespace

std::unique_ptr<TermSource> sourceOf(const IndexReader& index, const Renumbering& renumbering,
                                     bool withPositions) {
  return std::make_unique<IndexSource>(index, renumbering, withPositions);
}

}  // namespace lanepack
