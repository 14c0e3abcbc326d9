// Unary codes: for each value, (value >> width) zeros and a one, lowest bit first.
#pragma once

#include "codecs/common/horizontal.hpp"
#include "codecs/common/sink.hpp"

namespace lanepack::LANEPACK_ISA {

// The zeros of a padded block. The caller knows that they fit 32 bits.
LANEPACK_INLINE u32 countZeros(const u32* values, size_t count, u32 width) {
  Vec sums = Vec::splat(0);
  for (size_t i = 0; i < count; i += kLanes) sums = sums + (Vec::load(values + i) >> width);
  return firstLane(splatLast(prefixSum(sums)));
}

// `ends` is room for the count, rounded up to a register.
LANEPACK_INLINE u8* putUnary(const u32* values, size_t count, u32 width, u32* ends, u8* out) {
  Sink<true> sums(ends);
  for (size_t i = 0; i < count; i += kLanes) sums.put((Vec::load(values + i) >> width) + Vec::splat(1));

  // Eight codes nearly always fit one write. Their ones are set modulo 64, and rotated into place.
  BitWriter writer(out);
  for (size_t i = 0, start = 0; i < count;) {
    if (i + 8 <= count && ends[i + 7] - start <= 56) [[likely]] {
      u64 ones = 0;
      for (size_t k = 0; k < 8; k++) ones |= u64{1} << ends[i + k] % 64;
      writer.put(ones >> (start + 1) % 64 | ones << (-start - 1) % 64, ends[i + 7] - start);
      i += 8;
    } else {
      for (; ends[i] - start > 56; start += 56) writer.put(0, 56);
      writer.put(u64{1} << (ends[i] - start - 1), ends[i] - start);
      i++;
    }
    start = ends[i - 1];
  }
  return writer.end();
}

}  // namespace lanepack::LANEPACK_ISA
