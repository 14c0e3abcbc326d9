// Quad in a WebAssembly vector. scalar.hpp and sse2.hpp say what each operation does.
#pragma once

#include <wasm_simd128.h>

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

struct Quad {
  v128_t raw;

  Quad() = default;
  Quad(v128_t bits) : raw(bits) {}
  operator v128_t() const { return raw; }

  template <class Lane>
  LANEPACK_INLINE static Quad of(Lane lane) {
    return wasm_u32x4_make(lane(0), lane(1), lane(2), lane(3));
  }
  static Quad splat(u32 value) { return wasm_u32x4_splat(value); }
  static Quad load(const void* from) { return wasm_v128_load(from); }
  void store(void* to) const { wasm_v128_store(to, raw); }
};

inline Quad operator|(Quad a, Quad b) { return wasm_v128_or(a, b); }
inline Quad operator&(Quad a, Quad b) { return wasm_v128_and(a, b); }
inline Quad operator+(Quad a, Quad b) { return wasm_i32x4_add(a, b); }
inline Quad operator-(Quad a, Quad b) { return wasm_i32x4_sub(a, b); }

// WebAssembly takes a count modulo 32, but a shift by 32 has to give zero.
LANEPACK_INLINE Quad keptBy(u32 count) { return Quad::splat(count < 32 ? ~0U : 0); }
LANEPACK_INLINE Quad operator<<(Quad a, u32 count) { return Quad(wasm_i32x4_shl(a, count)) & keptBy(count); }
LANEPACK_INLINE Quad operator>>(Quad a, u32 count) { return Quad(wasm_u32x4_shr(a, count)) & keptBy(count); }

inline u32 firstLane(Quad a) { return wasm_u32x4_extract_lane(a, 0); }
inline Quad splatLast(Quad a) { return wasm_i32x4_shuffle(a.raw, a.raw, 3, 3, 3, 3); }
inline Quad predecessors(Quad a, Quad before) { return wasm_i32x4_shuffle(before.raw, a.raw, 3, 4, 5, 6); }

// Combines all four lanes.
template <class Combine>
LANEPACK_INLINE u32 foldLanes(Quad a, Combine combine) {
  a = combine(a, wasm_i32x4_shuffle(a.raw, a.raw, 2, 3, 0, 1));
  return firstLane(combine(a, wasm_i32x4_shuffle(a.raw, a.raw, 1, 0, 3, 2)));
}

inline u32 orLanes(Quad a) {
  return foldLanes(a, [](Quad x, Quad y) { return x | y; });
}

inline Quad prefixSum(Quad a) {
  const Quad zero = Quad::splat(0);
  a = a + predecessors(a, zero);
  return a + Quad(wasm_i64x2_shuffle(zero.raw, a.raw, 1, 2));
}

inline u32 lanesEqual(Quad a, Quad b) { return wasm_i32x4_bitmask(wasm_i32x4_eq(a, b)); }
inline u32 lanesAbove(Quad a, Quad b) { return wasm_i32x4_bitmask(wasm_u32x4_gt(a, b)); }

inline Quad least(Quad a, Quad b) { return wasm_u32x4_min(a, b); }
inline Quad most(Quad a, Quad b) { return wasm_u32x4_max(a, b); }
inline u32 leastLane(Quad a) { return foldLanes(a, least); }
inline Quad smallProducts(Quad a, Quad b) { return wasm_i16x8_mul(a, b); }

inline Quad quadMaxima(const u32* values) {
  const auto interleaved = [](const u32* two) {
    const v128_t a = Quad::load(two), b = Quad::load(two + 4);
    return wasm_v128_or(wasm_i32x4_shuffle(a, b, 0, 4, 1, 5), wasm_i32x4_shuffle(a, b, 2, 6, 3, 7));
  };
  const v128_t low = interleaved(values), high = interleaved(values + 8);
  return wasm_v128_or(wasm_i64x2_shuffle(low, high, 0, 2), wasm_i64x2_shuffle(low, high, 1, 3));
}

inline Quad bitWidths(Quad a) {
  const Quad exponents = Quad(wasm_f32x4_convert_i32x4(wasm_v128_andnot(a, a >> 1))) >> 23;
  return least(wasm_u16x8_sub_sat(exponents, Quad::splat(126)), Quad::splat(32));
}

inline u32 topBitsOfBytes(Quad a) { return wasm_i8x16_bitmask(a); }
inline u32 zeroBytes(Quad a) { return topBitsOfBytes(wasm_i8x16_eq(a, Quad::splat(0))); }

// All ones in each of 16 bytes that is greater than `limit`. All are below 128.
inline Quad whereAbove(const u8* bytes, u32 limit) {
  return wasm_i8x16_gt(Quad::load(bytes), wasm_u8x16_splat(limit));
}

inline u32 bytesAbove(const u8* bytes, u32 limit) {
  return topBitsOfBytes(whereAbove(bytes, limit)) | topBitsOfBytes(whereAbove(bytes + 16, limit)) << 16;
}

inline Quad joinWords(u64 low, u64 high) { return wasm_u64x2_make(low, high); }
inline Quad shuffleBytes(Quad a, Quad indexes) { return wasm_i8x16_swizzle(a, indexes); }

inline void storeBitWidths(u8* to, Quad a) {
  wasm_v128_store32_lane(to, shuffleBytes(bitWidths(a), Quad::splat(0x0c080400)), 0);
}

}  // namespace lanepack::LANEPACK_ISA
