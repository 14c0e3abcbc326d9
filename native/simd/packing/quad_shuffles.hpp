// What SSSE3, NEON and WebAssembly do alike, with a byte shuffle of one Quad. plain.hpp says what each
// operation does.
#pragma once

#include "simd/packing/shuffles.hpp"

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE Vec expand(const u16* values, size_t taken, u32 mask) {
  return shuffleBytes(Vec::load(values + taken), Vec::load(kExpandHalves[mask]));
}

LANEPACK_INLINE Vec expand(const u32* values, size_t taken, u32 mask) {
  static constexpr Grid<u32, 16, 4> kExpand([](size_t bits, size_t lane) {
    return bits >> lane & 1 ? countOnes(bits & lowBits(lane)) * 0x04040404 + 0x03020100 : 0x80808080;
  });
  return shuffleBytes(Vec::load(values + taken), Vec::load(kExpand[mask]));
}

LANEPACK_INLINE void storeSelected(u32* to, Vec a, u32 mask) {
  static constexpr Grid<u32, 16, 4> kSelect(
      [](size_t bits, size_t rank) { return kSetBits<u8>[bits][rank] * 0x04040404 + 0x03020100; });
  shuffleBytes(a, Vec::load(kSelect[mask])).store(to);
}

}  // namespace lanepack::LANEPACK_ISA
