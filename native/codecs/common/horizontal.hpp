// Values of one width side by side, lowest bit first, in whole bytes.
#pragma once

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t packedSize(size_t count, size_t width) { return ceilDiv(count * width, 8); }

// Keeps the low `width` bits of each value. Returns the end.
LANEPACK_INLINE u8* packValues(const u32* values, size_t count, u32 width, u8* out) {
  u64 pending = 0;
  size_t filled = 0;
  for (size_t i = 0; i < count; i++) {
    pending |= u64{values[i] & lowBits(width)} << filled;
    storeAs(out, pending);
    filled += width;
    out += filled / 8;
    pending >>= filled & ~size_t{7};
    filled %= 8;
  }
  return out + (filled > 0);
}

}  // namespace lanepack::LANEPACK_ISA
