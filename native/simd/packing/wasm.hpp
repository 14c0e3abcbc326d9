// plain.hpp says what each operation does.
#pragma once

#include "simd/packing/plain_unpacker.hpp"
#include "simd/packing/quad_shuffles.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr bool kHasHalves = true;

// There is no high half of a product, so a value's first byte goes to the bottom of its lane, and is shifted
// down.
template <>
class Unpacker<u16> {
 public:
  explicit Unpacker(u32 width)
      : width_(width),
        firstBytes_(Vec::load(kLowFirstBytes[width])),
        nextBytes_(Vec::load(kNextBytes[width])),
        factors_(Vec::load(kFactors[width])),
        mask_(splatAs<u16>(lowBits(width))) {}

  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    const Vec data = Vec::load(bytes + first / 8 * width_);
    const Vec low = wasm_u16x8_shr(wasm_i16x8_mul(shuffleBytes(data, firstBytes_), factors_), 8);
    return (low | Vec(wasm_i16x8_mul(shuffleBytes(data, nextBytes_), factors_))) & mask_;
  }

 private:
  static constexpr Grid<u16, 17, 8> kLowFirstBytes{
      [](size_t width, size_t i) { return 0x8000 | i * width / 8; }};

  size_t width_;
  Vec firstBytes_, nextBytes_, factors_, mask_;
};

LANEPACK_INLINE void packTwoVecs(const u32* values, u32 width, u8* out) {
  const Vec mask = Vec::splat(lowBits(width)), a = Vec::load(values) & mask, b = Vec::load(values + 4) & mask;
  const Vec pairs = wasm_v128_or(wasm_i32x4_shuffle(a.raw, b.raw, 0, 2, 4, 6),
                                 wasm_i32x4_shl(wasm_i32x4_shuffle(a.raw, b.raw, 1, 3, 5, 7), width));
  const Vec fours =
      (pairs & Vec(wasm_u64x2_splat(0xffffffff))) | Vec(wasm_i64x2_shl(wasm_u64x2_shr(pairs, 32), 2 * width));
  const u64 early = wasm_u64x2_extract_lane(fours, 0), late = wasm_u64x2_extract_lane(fours, 1);
  storeAs(out, early | late << 2 * width << 2 * width);
  storeAs(out + 8, late >> (32 - 2 * width) >> (32 - 2 * width));
}

LANEPACK_INLINE TwoVecs widen(Vec a) {
  return {wasm_u32x4_extend_low_u16x8(a), wasm_u32x4_extend_high_u16x8(a)};
}

LANEPACK_INLINE TwoVecs interleave(Vec even, Vec odd) {
  return {wasm_i32x4_shuffle(even.raw, odd.raw, 0, 4, 1, 5),
          wasm_i32x4_shuffle(even.raw, odd.raw, 2, 6, 3, 7)};
}

LANEPACK_INLINE Vec loadHalves(const u16* from) { return wasm_u32x4_load16x4(from); }

LANEPACK_INLINE u32 countAbove(const u8* bytes, u32 limit) {
  Vec counts = Vec::splat(0);
  for (size_t i = 0; i < 128; i += 16) counts = wasm_i8x16_sub(counts, whereAbove(bytes + i, limit));
  // No byte can overflow, and the multiplication adds all four of a lane.
  return foldLanes(counts, [](Vec x, Vec y) { return x + y; }) * 0x01010101 >> 24;
}

}  // namespace lanepack::LANEPACK_ISA
