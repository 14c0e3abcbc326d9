#pragma once

#include "search/file/list_reader.hpp"
#include "search/query/scorer.hpp"

namespace lanepack {

// Moves forward through one term's list. It decodes a block's frequencies only if one is scored.
class Cursor {
 public:
  Cursor(const Context& context, const ListEntry& entry, double weight);

  // kNoDocument at the end.
  [[nodiscard]] u32 document() const { return documents_[at_]; }

  // No score of the list exceeds this.
  [[nodiscard]] double bound() const { return bound_; }

  double score() {
    if (frequencies_ == nullptr) frequencies_ = reader_.checkedFrequencies().data();
    return bm25_.score(weight_, frequencies_[at_], baseline::lengthOf(lengths_, document()));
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

 private:
  static constexpr size_t kStride = 16;

  // The first later block that could hold `target`, or else a block of kNoDocument.
  void load(u32 target);

  Bm25 bm25_;
  DocumentLengths lengths_;
  double weight_, bound_ = 0;
  size_t nextBlock_ = 0, length_ = 0, at_ = 0;
  const u32* frequencies_ = nullptr;
  // kNoDocument follows the block.
  u32 documents_[kIndexBlockSize + kStride];
  ListReader reader_;
};

}  // namespace lanepack
