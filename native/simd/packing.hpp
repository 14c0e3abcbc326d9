// The vocabulary for horizontal packing, and for moving values to and from the set bits of a mask.
// packing/plain.hpp is its plain statement.
//
// Where values fit 16 bits, a Vec may hold twice as many: operations take the lane type, u16 or u32.
#pragma once

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

template <class Lane>
constexpr size_t kPerVec = sizeof(Vec) / sizeof(Lane);

template <class Lane>
LANEPACK_INLINE Vec splatAs(u32 value) {
  return Vec::splat(sizeof(Lane) == 2 ? value * 0x10001 : value);
}

struct TwoVecs {
  Vec first, second;
};

template <class Lane>
class Unpacker;

// A register of values of one width, from any bit on.
LANEPACK_INLINE Vec unpackAt(const u8* bytes, size_t bit, size_t width);

// The u16 lanes of `a`, as u32 lanes.
TwoVecs widen(Vec a);

// Lanes of `even` and `odd` in turn.
TwoVecs interleave(Vec even, Vec odd);

// The set bits of a mask of lanes, or of a byte.
LANEPACK_INLINE u32 countLanes(u32 mask) {
  static constexpr Table<u8, 256> kOnes(countOnes);
  return kLanes == 4 ? kOnes[mask] : countOnes(mask);
}

// The numbers of the set bits of each byte, then zeros.
template <class T>
constexpr Grid<T, 256, 8> kSetBits([](size_t byte, size_t rank) {
  for (; rank > 0; rank--) byte &= byte - 1;
  return byte == 0 ? 0 : lowestSetBit(byte);
});

}  // namespace lanepack::LANEPACK_ISA

#if defined(LANEPACK_AVX512)
#include "simd/packing/avx512.hpp"
#elif defined(LANEPACK_AVX2)
#include "simd/packing/avx2.hpp"
#elif defined(LANEPACK_SSSE3)
#include "simd/packing/ssse3.hpp"
#elif defined(LANEPACK_NEON)
#include "simd/packing/neon.hpp"
#elif defined(LANEPACK_WASM)
#include "simd/packing/wasm.hpp"
#else
#include "simd/packing/plain.hpp"
#endif

namespace lanepack::LANEPACK_ISA {

#if defined(LANEPACK_AVX2) || defined(LANEPACK_AVX512)

LANEPACK_INLINE Vec unpackAt(const u8* bytes, size_t bit, size_t width) {
  const Vec starts = smallProducts(laneNumbers(), Vec::splat(width)) + Vec::splat(bit % 8);
  return bitsAt(bytes + bit / 8, starts) & Vec::splat(lowBits(width));
}

#endif

#ifndef LANEPACK_AVX512

// Writes `first` plus the number of each set bit. Scribbles on 64 entries.
LANEPACK_INLINE void storeSetBits(u32* to, u64 bits, Vec first) {
  for (u32 byte = 0; byte < 8; byte++, first = first + Vec::splat(8)) {
    for (size_t i = 0; i < 8; i += kLanes)
      (first + loadHalves(kSetBits<u16>[byteOf(bits, byte)] + i)).store(to + i);
    to += countLanes(byteOf(bits, byte));
  }
}

#endif

}  // namespace lanepack::LANEPACK_ISA
