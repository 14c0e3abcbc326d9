#include "postings/id_reader.hpp"

#include <algorithm>

#include "codecs/error.hpp"
#include "simd/bits.hpp"

namespace lanepack {

using namespace baseline;

namespace {

constexpr size_t kArrayBlock = 1024;

}  // namespace

IdReader::IdReader(const IdSet& set, const IdKernels& kernels, IdBuffers& buffers)
    : set_(set),
      kernels_(kernels),
      blockSize_(std::min(set.count(), set.list ? set.list->blockSize() : kArrayBlock)),
      blocks_(set.list ? set.list->blocks() : ceilDiv(set.count(), kArrayBlock)),
      buffer_(buffers.take(blockSize_)) {}

// The first block still to come that could hold `id` or a later one.
size_t IdReader::findBlock(u32 id) const {
  if (set_.list) return set_.list->findBlock(next_, id);
  size_t block = next_;
  while (block + 1 < blocks_ && set_.array[(block + 1) * kArrayBlock - 1] < id) block++;
  return block;
}

// The kernels need padding, and an order that no other thread can change.
size_t IdReader::copyBlock(size_t block) {
  const size_t first = block * kArrayBlock, length = std::min(kArrayBlock, set_.array.size() - first);
  std::copy_n(&set_.array[first], length, buffer_);
  return length;
}

std::span<const u32> IdReader::nextBlock() {
  if (next_ == blocks_) return {};
  const size_t block = next_++, length = set_.list ? set_.list->lengthOf(block) : copyBlock(block);
  if (set_.list) {
    set_.list->readIds(block, {buffer_, length});
  } else if (!kernels_.isIncreasing(buffer_, length)) {
    fail(ERR_UNSORTED, "an array changed while it was being read");
  }
  std::fill_n(buffer_ + length, kMergeSlack, ~0U);
  return {buffer_, length};
}

void IdReader::loadBits(size_t block) {
  const std::span<u64> words(reinterpret_cast<u64*>(buffer_), (blockSize_ + kIdPadding) / 2);
  bits_ = words.first(set_.list ? set_.list->readIdBits(block, words) : 0);
}

// Small numbers let the kernel use narrow lanes.
void IdReader::loadRelative(size_t block) {
  next_ = block + 1;
  loadBits(block);
  if (!bits_.empty()) {
    ids_ = {};
    base_ = set_.list->baseOf(block) / 64 * 64;
    floor_ = std::min(set_.list->baseOf(next_), base_ + 64 * u64{bits_.size()});
  } else if (set_.list) {
    base_ = set_.list->readRelativeIds(block, buffer_);
    ids_ = {buffer_, set_.list->lengthOf(block)};
  } else {
    base_ = block == 0 ? 0 : set_.array[block * kArrayBlock - 1] + 1;
    ids_ = {buffer_, copyBlock(block)};
    kernels_.rebase(buffer_, ids_.size(), -base_, buffer_);
  }
}

void IdReader::filter(Keep which, Candidates& candidates) {
  while (candidates.next < candidates.end) {
    const u32 id = candidates.ids[candidates.next];
    if (bits_.empty() ? ids_.empty() || id - base_ > ids_.back() : id >= floor_) {
      if (next_ == blocks_) break;
      loadRelative(findBlock(id));
    }
    if (bits_.empty()) {
      kernels_.filter[static_cast<size_t>(which)](candidates, buffer_, ids_.size(), base_);
    } else {
      kernels_.filterByBits[static_cast<size_t>(which)](candidates, bits_.data(), base_, floor_);
    }
    if (candidates.next < candidates.end) {
      ids_ = {};
      bits_ = {};
    }
  }
  if (which == Keep::absent) {
    std::copy(candidates.ids + candidates.next, candidates.ids + candidates.end,
              candidates.out + candidates.kept);
    candidates.kept += candidates.end - candidates.next;
  }
}

u64 IdReader::floorAfter(u32 candidate) const {
  if (ids_.empty()) return next_ == blocks_ ? kEndOfIds : 0;
  const auto later = std::ranges::upper_bound(ids_, candidate - base_);
  return later == ids_.end() ? 0 : u64{base_} + *later;
}

void IdReader::loadForWindow() {
  loadBits(next_);
  if (bits_.empty()) {
    ids_ = nextBlock();
  } else {
    floor_ = set_.list->baseOf(next_++) / 64 * 64;
  }
}

bool IdReader::addTo(BitWindow& window, u64 first) {
  const u64 end = first + BitWindow::kIds;
  const auto passBits = [&](u64 limit) {
    const auto passed = bits_.first(std::min<u64>(bits_.size(), (std::max(limit, floor_) - floor_) / 64));
    bits_ = bits_.subspan(passed.size());
    floor_ += 64 * passed.size();
    return passed;
  };
  const auto passIds = [&](u64 limit) {
    if (ids_.empty() || ids_.front() >= limit) return ids_.first(0);
    const auto passed =
        ids_.back() < limit ? ids_ : ids_.first(std::ranges::lower_bound(ids_, limit) - ids_.begin());
    ids_ = ids_.subspan(passed.size());
    floor_ = ids_.empty() ? passed.back() : ids_.front();
    return passed;
  };

  bool marked = false;
  while (floor_ < end) {
    if (ids_.empty() && bits_.empty()) {
      if (next_ == blocks_) {
        floor_ = kEndOfIds;
        break;
      }
      if (floor_ < first) next_ = findBlock(first);
      loadForWindow();
    }
    if (bits_.empty()) {
      floor_ = ids_.front();
      passIds(first);
      const auto inside = passIds(end);
      kernels_.mark(window, inside.data(), inside.size());
      marked |= !inside.empty();
    } else {
      passBits(first);
      const u64 start = floor_;
      const auto inside = passBits(end);
      if (!inside.empty()) kernels_.addBits(window.bits + (start - first) / 64, inside.data(), inside.size());
      // The next block may share the last word.
      if (bits_.empty()) floor_ -= 64;
    }
  }
  return marked;
}

}  // namespace lanepack
