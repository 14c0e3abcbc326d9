// Quad in a 128-bit register, for every x86 instruction set. scalar.hpp says what each operation does.
#pragma once

#ifdef __SSSE3__
#include <tmmintrin.h>
#else
#include <emmintrin.h>
#endif

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

struct Quad {
  __m128i raw;

  Quad() = default;
  Quad(__m128i bits) : raw(bits) {}
  operator __m128i() const { return raw; }

  template <class Lane>
  LANEPACK_INLINE static Quad of(Lane lane) {
    return _mm_setr_epi32(static_cast<int>(lane(0)), static_cast<int>(lane(1)), static_cast<int>(lane(2)),
                          static_cast<int>(lane(3)));
  }
  static Quad splat(u32 value) { return _mm_set1_epi32(static_cast<int>(value)); }
  static Quad load(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }
  void store(void* to) const { _mm_storeu_si128(static_cast<__m128i*>(to), raw); }
};

inline Quad operator|(Quad a, Quad b) { return _mm_or_si128(a, b); }
inline Quad operator&(Quad a, Quad b) { return _mm_and_si128(a, b); }
inline Quad operator+(Quad a, Quad b) { return _mm_add_epi32(a, b); }
inline Quad operator-(Quad a, Quad b) { return _mm_sub_epi32(a, b); }
LANEPACK_INLINE Quad operator<<(Quad a, u32 count) { return _mm_slli_epi32(a, static_cast<int>(count)); }
LANEPACK_INLINE Quad operator>>(Quad a, u32 count) { return _mm_srli_epi32(a, static_cast<int>(count)); }

inline u32 firstLane(Quad a) { return _mm_cvtsi128_si32(a); }
inline Quad splatLast(Quad a) { return _mm_shuffle_epi32(a, 0xff); }

inline u32 orLanes(Quad a) {
  a = a | Quad(_mm_shuffle_epi32(a, 0x4e));
  return firstLane(a | Quad(_mm_shuffle_epi32(a, 0xb1)));
}

inline Quad predecessors(Quad a, Quad before) {
#ifdef __SSSE3__
  return _mm_alignr_epi8(a, before, 12);
#else
  return _mm_or_si128(_mm_slli_si128(a, 4), _mm_srli_si128(before, 12));
#endif
}

inline Quad prefixSum(Quad a) {
  a = a + Quad(_mm_slli_si128(a, 4));
  return a + Quad(_mm_slli_si128(a, 8));
}

inline u32 lanesEqual(Quad a, Quad b) { return _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(a, b))); }

inline u32 lanesAbove(Quad a, Quad b) {
  const Quad sign = Quad::splat(0x80000000);
  return _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpgt_epi32(a + sign, b + sign)));
}

#ifdef __SSE4_1__
inline Quad least(Quad a, Quad b) { return _mm_min_epu32(a, b); }
#else
inline Quad least(Quad a, Quad b) {
  const Quad sign = Quad::splat(0x80000000);
  return a - ((a - b) & Quad(_mm_cmpgt_epi32(a + sign, b + sign)));
}
#endif

inline u32 leastLane(Quad a) {
  a = least(a, _mm_shuffle_epi32(a, 0x4e));
  return firstLane(least(a, _mm_shuffle_epi32(a, 0xb1)));
}

inline u32 bytesAbove(const u8* bytes, u32 limit) {
  const __m128i limits = _mm_set1_epi8(static_cast<char>(limit));
  const u32 low = _mm_movemask_epi8(_mm_cmpgt_epi8(Quad::load(bytes), limits));
  const u32 high = _mm_movemask_epi8(_mm_cmpgt_epi8(Quad::load(bytes + 16), limits));
  return low | high << 16;
}

// A bit for each byte.
inline u32 topBitsOfBytes(Quad a) { return _mm_movemask_epi8(a); }
inline u32 zeroBytes(Quad a) { return topBitsOfBytes(_mm_cmpeq_epi8(a, Quad::splat(0))); }

inline Quad joinWords(u64 low, u64 high) {
  return _mm_set_epi64x(static_cast<long long>(high), static_cast<long long>(low));
}

#ifdef __SSSE3__
// An index of 0x80 gives zero. What others past 15 give depends on the instruction set.
inline Quad shuffleBytes(Quad a, Quad indexes) { return _mm_shuffle_epi8(a, indexes); }
#endif

#ifndef __AVX2__

inline Quad most(Quad a, Quad b) { return a + b - least(a, b); }
inline Quad smallProducts(Quad a, Quad b) { return _mm_mullo_epi16(a, b); }

inline Quad quadMaxima(const u32* values) {
  const auto interleaved = [](const u32* two) {
    const Quad a = Quad::load(two), b = Quad::load(two + 4);
    return _mm_or_si128(_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b));
  };
  const __m128i low = interleaved(values), high = interleaved(values + 8);
  return _mm_or_si128(_mm_unpacklo_epi64(low, high), _mm_unpackhi_epi64(low, high));
}

// The width is the exponent of the value as a float. Clearing the bit below the top one keeps it from
// rounding up; values from 2^31 come out negative, with a sign bit that the minimum removes.
inline Quad bitWidths(Quad a) {
  const Quad exponents = Quad(_mm_castps_si128(_mm_cvtepi32_ps(_mm_andnot_si128(a >> 1, a)))) >> 23;
  return _mm_min_epi16(_mm_subs_epu16(exponents, Quad::splat(126)), Quad::splat(32));
}

inline void storeBitWidths(u8* to, Quad a) {
  const Quad widths = bitWidths(a);
  const __m128i halves = _mm_packs_epi32(widths, widths);
  storeAs(to, firstLane(_mm_packus_epi16(halves, halves)));
}

#endif

}  // namespace lanepack::LANEPACK_ISA
