#include "postings/posting_list.hpp"

#include <algorithm>

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"
#include "container/envelope.hpp"

namespace lanepack {

using namespace baseline;

namespace scalar {
extern const IdKernels kIdKernels;
}
namespace sse2 {
extern const IdKernels kIdKernels;
}
namespace avx2 {
extern const IdKernels kIdKernels;
}
namespace avx512 {
extern const IdKernels kIdKernels;
}
namespace neon {
extern const IdKernels kIdKernels;
}

const IdKernels& idKernelsFor([[maybe_unused]] Isa isa) {
#if defined(__x86_64__)
  if (isa == Isa::avx512) return avx512::kIdKernels;
  if (isa == Isa::avx2) return avx2::kIdKernels;
  if (isa != Isa::scalar) return sse2::kIdKernels;
#elif defined(__aarch64__)
  if (isa == Isa::neon) return neon::kIdKernels;
#endif
  return scalar::kIdKernels;
}

namespace {

constexpr const char* kPartNames[] = {"id", "frequency", "position"};

std::string nameOf(size_t part, size_t block) {
  return std::string("the posting list's ") + kPartNames[part] + " block " + std::to_string(block);
}

}  // namespace

PostingList::PostingList(std::span<const u8> bytes, Isa isa, bool verify)
    : idKernels_(&idKernelsFor(isa)), end_(bytes.data() + bytes.size()) {
  const Envelope envelope(bytes, {kPostingsMark, kPostingsVersion, "the posting list", "encodePostings()"});
  const u8* const head = envelope.head();
  size_t used = 2;
  const auto nextVarint = [&] {
    const Varint varint = readVarint(head + used);
    used += varint.size;
    return varint.valid ? varint.value : ~0U;
  };
  const u32 counted = nextVarint();
  const bool several = (counted & 1) != 0;
  count_ = counted >> 1;
  blockSize_ = several ? nextVarint() : std::max<size_t>(count_, 1);
  if (several) idWidth_ = head[used++];
  parts_ = 1 + ((head[1] & kHasFrequencies) != 0) + ((head[1] & kHasPositions) != 0);
  blocks_ = ceilDiv(count_, std::max<size_t>(blockSize_, 1));
  if (blocks_ * parts_ > 1) offsetWidth_ = head[used++];

  const size_t end = envelope.contentEnd(used, isa, verify);
  if (count_ > kMaxValues || blockSize_ == 0 || blockSize_ > kMaxBlockSize || several != (blocks_ > 1) ||
      idWidth_ > 32 || offsetWidth_ > 32 || head[1] / kCodecIdCount == kHasPositions / kCodecIdCount) {
    fail("ERR_CORRUPT", "the posting list's header is damaged");
  }
  codec_ = &requireKnownCodec(head[1] % kCodecIdCount);
  kernel_ = codec_->kernels[static_cast<size_t>(isa)];

  const size_t skipBytes =
      count_ == 0 ? 0 : ceilDiv((blocks_ - 1) * idWidth_ + (blocks_ * parts_ - 1) * offsetWidth_, 8);
  if (used + skipBytes > end || count_ > (end - used - skipBytes) * kernel_->maxValuesPerByte) {
    fail("ERR_TRUNCATED", "the posting list is cut short: its ", bytes.size(), " bytes do not hold ", count_,
         " postings");
  }
  if (count_ == 0 && used != end)
    fail("ERR_CORRUPT", "the posting list is empty, but has ", end - used, " bytes left over");
  skips_ = bytes.data() + used;
  segments_ = bytes.subspan(used + skipBytes, end - used - skipBytes);
}

size_t PostingList::lengthOf(size_t block) const { return std::min(blockSize_, count_ - block * blockSize_); }

u32 PostingList::skipEntry(size_t bit, size_t width) const {
  const u8* at = skips_ + bit / 8;
  u64 bits = 0;
  if (end_ - at >= 8) [[likely]] {
    bits = readOnce<u64>(at);
  } else {
    for (size_t i = 0; at + i < end_; i++) bits |= u64{readOnce(at + i)} << 8 * i;
  }
  return bits >> bit % 8 & lowBits(width);
}

size_t PostingList::segmentStart(size_t segment) const {
  if (segment == 0) return 0;
  if (segment == blocks_ * parts_) return segments_.size();
  return skipEntry((blocks_ - 1) * idWidth_ + (segment - 1) * offsetWidth_, offsetWidth_);
}

// Gallops, because the block is most often the next.
size_t PostingList::findBlock(size_t from, u32 id) const {
  size_t to = from;
  for (size_t step = 1; to < blocks_ - 1 && lastId(to) < id; step *= 2) {
    from = to + 1;
    to = std::min(to + step, blocks_ - 1);
  }
  while (from < to) {
    const size_t middle = (from + to) / 2;
    if (lastId(middle) < id) {
      from = middle + 1;
    } else {
      to = middle;
    }
  }
  return from;
}

void PostingList::decode(size_t part, size_t block, size_t count, u32* values) const {
  const size_t segment = part * blocks_ + block, start = segmentStart(segment),
               end = segmentStart(segment + 1);
  if (start > end || end > segments_.size())
    fail("ERR_CORRUPT", "the skip to ", nameOf(part, block), " is damaged");
  Input in(segments_.data() + start, end - start, end_ - (segments_.data() + start));
  const size_t read = kernel_->decode(in, count, part == 0, values);
  if (read != end - start) failDecoding(nameOf(part, block), count, end - start, read);
}

// Calls read(block, first value, length) for the blocks that hold `count` values from `block` on.
template <class Read>
void PostingList::forEachBlock(size_t part, size_t block, size_t count, Read read) const {
  for (size_t done = 0; done < count; done += lengthOf(block++)) {
    if (part >= parts_ || block >= blocks_ || lengthOf(block) > count - done) {
      fail("ERR_CORRUPT", nameOf(part, block), " has changed since the list was opened");
    }
    read(block, done, lengthOf(block));
  }
}

u32 PostingList::readRelativeIds(size_t block, u32* ids) const {
  const size_t length = lengthOf(block);
  decode(0, block, length, ids);
  const u64 base = block == 0 ? 0 : u64{lastId(block - 1)} + 1, last = base + ids[length - 1];
  if (block < blocks_ - 1 ? last != lastId(block) : last > ~0U)
    fail("ERR_CORRUPT", nameOf(0, block), " does not end where its skip says");
  return base;
}

void PostingList::readIds(size_t block, std::span<u32> ids) const {
  forEachBlock(0, block, ids.size(), [&](size_t own, size_t first, size_t length) {
    if (!idKernels_->rebase(&ids[first], length, readRelativeIds(own, &ids[first]))) {
      fail("ERR_CORRUPT", nameOf(0, own), " is out of order");
    }
  });
}

void PostingList::readFrequencies(size_t block, std::span<u32> frequencies) const {
  forEachBlock(1, block, frequencies.size(),
               [&](size_t own, size_t first, size_t length) { decode(1, own, length, &frequencies[first]); });
}

void PostingList::readPositions(size_t block, std::span<const u32> frequencies,
                                std::span<u32> positions) const {
  forEachBlock(2, block, frequencies.size(), [&](size_t own, size_t first, size_t length) {
    size_t total = 0;
    for (const u32 frequency : frequencies.subspan(first, length)) total += frequency;
    if (total > positions.size()) fail("ERR_INVALID_ARGUMENT", "there is no room for ", nameOf(2, own));
    decode(2, own, total, positions.data());
    for (const u32 frequency : frequencies.subspan(first, length)) {
      const size_t count = std::min<size_t>(frequency, positions.size());
      for (size_t i = 1; i < count; i++) positions[i] += positions[i - 1];
      positions = positions.subspan(count);
    }
  });
}

}  // namespace lanepack
