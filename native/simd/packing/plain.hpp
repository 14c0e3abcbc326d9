// For instruction sets with no byte shuffle.
#pragma once

#include "simd/packing/plain_unpacker.hpp"

namespace lanepack::LANEPACK_ISA {

// Whether there are operations on u16 lanes.
constexpr bool kHasHalves = false;

// Writes the low `width` bits, at most 16, of 2 * kLanes values side by side. Scribbles on a Vec.
LANEPACK_INLINE void packTwoVecs(const u32* values, u32 width, u8* out) {
  u64 halves[2] = {};
  for (size_t i = 0; i < 8; i++) halves[i / 4] |= u64{values[i] & lowBits(width)} << i % 4 * width;
  storeAs(out, halves[0] | halves[1] << 2 * width << 2 * width);
  storeAs(out + 8, halves[1] >> (32 - 2 * width) >> (32 - 2 * width));
}

// Puts values[taken] onwards in the lanes whose bit is set, and zero in the others. `values` is aligned,
// and may be read for two registers past the last one taken.
LANEPACK_INLINE Vec expand(const u32* values, size_t taken, u32 mask) {
  u32 lanes[kLanes];
  for (size_t i = 0; i < kLanes; i++) {
    lanes[i] = values[taken] & -(mask >> i & 1);
    taken += mask >> i & 1;
  }
  return Vec::load(lanes);
}

// The reverse: writes the lanes whose bit is set. Scribbles on a Vec.
LANEPACK_INLINE void storeSelected(u32* to, Vec a, u32 mask) {
  u32 lanes[kLanes];
  a.store(lanes);
  for (size_t i = 0; i < kLanes; i++) {
    *to = lanes[i];
    to += mask >> i & 1;
  }
}

// Writes `first` plus the number of each set bit. Scribbles on 40 entries.
LANEPACK_INLINE void storeSetBits(u16* to, u32 bits, u32 first) {
  for (size_t byte = 0; byte < 4; byte++) {
    const u16* numbers = kSetBits<u16>[byteOf(bits, byte)];
    for (size_t i = 0; i < 8; i += 4)
      storeAs(to + i, loadAs<u64>(numbers + i) + (first + 8 * byte) * 0x0001000100010001);
    to += countLanes(byteOf(bits, byte));
  }
}

// kLanes values, widened.
LANEPACK_INLINE Vec loadHalves(const u16* from) {
  return Quad::of([=](size_t i) { return from[i]; });
}

// How many of 128 bytes are greater than `limit`. All are below 128.
LANEPACK_INLINE u32 countAbove(const u8* bytes, u32 limit) {
  constexpr u64 kOnes = 0x0101010101010101;
  u64 counts = 0;
  for (size_t i = 0; i < 128; i += 8) counts += (loadAs<u64>(bytes + i) + (127 - limit) * kOnes) >> 7 & kOnes;
  return counts * kOnes >> 56;
}

}  // namespace lanepack::LANEPACK_ISA
