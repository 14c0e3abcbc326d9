#include "search/query/cursor.hpp"

namespace lanepack {

Cursor::Cursor(IndexReader& index, const TermEntry& entry, const Bm25& bm25, double idf)
    : index_(index), bm25_(bm25), lengths_(index.lengths()), idf_(idf), count_(entry.count) {
  if (count_ >= kLongList) {
    list_ = index.openLongList(entry);
    bound_ = boundOfBlocks(0, list_->postings.blocks() - 1);
    if (entry.allOnes) std::ranges::fill(frequencies_, 1);
    load(0);
    return;
  }
  index.readList(entry, documents_, frequencies_);
  hold(count_);
  for (size_t i = 0; i < count_; i++)
    bound_ = std::max(bound_, bm25_.score(idf_, frequencies_[i], lengths_[documents_[i]]));
}

double Cursor::boundOfBlocks(size_t first, size_t last) const {
  // Positive floats are in the order of their bits.
  u16 least = 0xffff;
  for (size_t block = first; block <= last; block++)
    least = std::min(least, baseline::loadAs<u16>(list_->bounds + 2 * block));
  return bm25_.bound(idf_, unpackBound(std::min<u16>(least, packBound(1e30))));
}

double Cursor::boundBetween(u32 first, u32 last) const {
  if (document() > last) return 0;
  if (!list_) return bound_;
  const size_t block = list_->postings.findBlock(nextBlock_ - 1, first);
  return boundOfBlocks(block, list_->postings.findBlock(block, last));
}

void Cursor::hold(size_t length) {
  std::fill_n(documents_ + length, kStride, kNoDocument);
  length_ = length;
  at_ = 0;
}

void Cursor::load(u32 target) {
  if (!list_ || nextBlock_ == list_->postings.blocks()) {
    documents_[0] = kNoDocument;
    return hold(1);
  }
  const PostingList& postings = list_->postings;
  const size_t block = postings.findBlock(nextBlock_, target), length = postings.lengthOf(block);
  postings.readIds(block, {documents_, length});
  index_.requireDocuments({documents_, length});
  nextBlock_ = block + 1;
  hasFrequencies_ = postings.parts() == 1;
  hold(length);
}

void Cursor::readFrequencies() {
  list_->postings.readFrequencies(nextBlock_ - 1, {frequencies_, length_});
  index_.requireFrequencies({frequencies_, length_});
  hasFrequencies_ = true;
}

}  // namespace lanepack
