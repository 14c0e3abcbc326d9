// The values after the last whole frame, in groups of 16: one width byte for each group, then each
// group's values packed horizontally. The last group may be shorter.
#pragma once

#include "codecs/common/frame.hpp"
#include "codecs/common/horizontal.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kTailGroup = 16;

constexpr size_t maxTailSize(size_t count) { return ceilDiv(count, kTailGroup) + 4 * count; }

LANEPACK_INLINE u8* encodeTail(Source& source, size_t count, u8* out) {
  Block<kFrame> block;
  source.copy(count, block.values);
  u8* widths = out;
  out += ceilDiv(count, kTailGroup);
  for (size_t i = 0; i < count; i += kTailGroup) {
    const u32 width = widestOf(block.values + i, kTailGroup);
    *widths++ = width;
    out = packValues(block.values + i, lesser(kTailGroup, count - i), width, out);
  }
  return out;
}

// Returns the offset after the tail.
template <class Sink>
LANEPACK_INLINE size_t decodeTail(Input& in, size_t offset, size_t count, Sink& sink) {
  u64 widths = readOnce<u64>(in.window(offset, 0));
  offset += ceilDiv(count, kTailGroup);
  for (; count > 0; widths >>= 8) {
    const u32 width = widths & 0xff;
    if (width > 32) return kMalformed;
    const size_t group = lesser(kTailGroup, count);
    prefetchAhead(in.data() + offset);
    const u8* bytes = in.window(offset, 0);
    const Unpacker<u32> unpack(width);
    for (size_t i = 0; i < group; i += kLanes) sink.putFirst(unpack(bytes, i), lesser(kLanes, group - i));
    offset += packedSize(group, width);
    count -= group;
  }
  return offset;
}

}  // namespace lanepack::LANEPACK_ISA
