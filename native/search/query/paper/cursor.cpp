#include "search/query/paper/cursor.hpp"

namespace lanepack {

Cursor::Cursor(const Context& context, const ListEntry& entry, double weight)
    : bm25_(context.bm25), lengths_(context.index.lengths()), weight_(weight), reader_(context.index, entry) {
  load(0);
  if (entry.count >= kLongList) {
    bound_ = context.ceiling.of(weight, reader_.tables().bound);
    return;
  }
  for (; at_ < length_; at_++) bound_ = std::max(bound_, score());
  at_ = 0;
}

void Cursor::load(u32 target) {
  const size_t block = nextBlock_ == reader_.blocks()
                           ? nextBlock_
                           : std::max(nextBlock_, reader_.findBlock(nextBlock_, target));
  if (block == reader_.blocks()) {
    documents_[0] = kNoDocument;
    length_ = 1;
    nextBlock_ = block;
  } else {
    reader_.readIds(block, documents_);
    length_ = reader_.lengthOf(block);
    nextBlock_ = block + 1;
  }
  std::fill_n(documents_ + length_, kStride, kNoDocument);
  frequencies_ = nullptr;
  at_ = 0;
}

}  // namespace lanepack
