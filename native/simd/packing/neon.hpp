// plain.hpp says what each operation does.
#pragma once

#include "simd/packing/quad_shuffles.hpp"
#include "simd/packing/quad_unpacker.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr bool kHasHalves = true;

LANEPACK_INLINE Vec unpackAt(const u8* bytes, size_t bit, size_t width) {
  const Vec starts = smallProducts(laneNumbers(), Vec::splat(width)) + Vec::splat(bit % 8);
  const Vec fours = Vec(vmulq_n_u32(starts >> 3, 0x01010101)) + Vec::splat(0x03020100);
  const Vec shifts = Vec::splat(0) - (starts & Vec::splat(7));
  const Vec low = shuffleBytes(Vec::load(bytes + bit / 8), fours),
            high = shuffleBytes(Vec::load(bytes + bit / 8 + 4), fours);
  return (shiftLanes(low, shifts) | shiftLanes(high, shifts + Vec::splat(32))) & Vec::splat(lowBits(width));
}

// A value spans up to three bytes: its first moves right, and the next two move left.
template <>
class Unpacker<u16> {
 public:
  explicit Unpacker(u32 width)
      : width_(width),
        firstBytes_(Vec::load(kFirstBytes[width])),
        nextBytes_(Vec::load(kNextBytes[width])),
        mask_(splatAs<u16>(lowBits(width))),
        shifts_(vld1q_s16(kShifts[width])) {}

  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    const Vec data = Vec::load(bytes + first / 8 * width_);
    const uint16x8_t low =
        vshlq_u16(shuffleBytes(data, firstBytes_).halves(), vsubq_s16(shifts_, vdupq_n_s16(16)));
    const uint16x8_t high = vshlq_u16(shuffleBytes(data, nextBytes_).halves(), shifts_);
    return Vec(vreinterpretq_u32_u16(vorrq_u16(low, high))) & mask_;
  }

 private:
  static constexpr Grid<int16_t, 17, 8> kShifts{[](size_t width, size_t i) { return 8 - i * width % 8; }};

  size_t width_;
  Vec firstBytes_, nextBytes_, mask_;
  int16x8_t shifts_;
};

LANEPACK_INLINE void packTwoVecs(const u32* values, u32 width, u8* out) {
  const Vec mask = Vec::splat(lowBits(width)), a = Vec::load(values) & mask, b = Vec::load(values + 4) & mask;
  const uint64x2_t pairs = vreinterpretq_u64_u32(Vec(vuzp1q_u32(a, b)) | Vec(vuzp2q_u32(a, b)) << width);
  const uint64x2_t fours = (pairs & 0xffffffff) | pairs >> 32 << 2 * width;
  storeAs(out, fours[0] | fours[1] << 2 * width << 2 * width);
  storeAs(out + 8, fours[1] >> (32 - 2 * width) >> (32 - 2 * width));
}

LANEPACK_INLINE TwoVecs widen(Vec a) {
  return {vmovl_u16(vget_low_u16(a.halves())), vmovl_high_u16(a.halves())};
}
LANEPACK_INLINE TwoVecs interleave(Vec even, Vec odd) {
  return {vzip1q_u32(even, odd), vzip2q_u32(even, odd)};
}
LANEPACK_INLINE Vec loadHalves(const u16* from) { return vmovl_u16(vld1_u16(from)); }

LANEPACK_INLINE u32 countAbove(const u8* bytes, u32 limit) {
  uint8x16_t counts = vdupq_n_u8(0);
  for (size_t i = 0; i < 128; i += 16)
    counts = vsubq_u8(counts, vcgtq_u8(vld1q_u8(bytes + i), vdupq_n_u8(limit)));
  return vaddvq_u8(counts);
}

}  // namespace lanepack::LANEPACK_ISA
