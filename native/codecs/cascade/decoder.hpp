#pragma once

#include "codecs/cascade/page.hpp"

#ifdef LANEPACK_BYTE_SHUFFLE
#include "codecs/cascade/blocks.hpp"
#else
#include "codecs/cascade/plain_decoder.hpp"
#endif

namespace lanepack::LANEPACK_ISA::cascade {

// For more than kMaxStep / 2 values. Returns the bytes read.
template <class Sink>
[[gnu::noinline]] size_t decodePages(Input& in, size_t count, u32* values) {
  alignas(64) Remainder::Copy copy;
  Remainder bytes(in, copy);
  u32 last = 0;
  if constexpr (Sink::kDelta) {
    const Varint first = readVarint(bytes.peek(kMaxVarintBytes));
    if (!bytes.skip(first.size)) return kTruncated;
    if (!first.valid) return kMalformed;
    *values++ = last = first.value;
    count--;
  }
  Page page;
  Workspace room;
  for (size_t done = 0; done < count; done += kPage) {
    if (const size_t failure = page.read(bytes, lesser(kPage, count - done))) return failure;
    last = decodePage<Sink>(page, room, values + done, last);
  }
  return in.size() - bytes.left();
}

}  // namespace lanepack::LANEPACK_ISA::cascade
