// plain.hpp says what each operation does.
#pragma once

#include "simd/packing/plain_unpacker.hpp"
#include "simd/packing/quad_shuffles.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr bool kHasHalves = true;

template <>
class Unpacker<u16> {
 public:
  explicit Unpacker(u32 width)
      : width_(width),
        firstBytes_(Vec::load(kFirstBytes[width])),
        nextBytes_(Vec::load(kNextBytes[width])),
        factors_(Vec::load(kFactors[width])),
        mask_(splatAs<u16>(lowBits(width))) {}

  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    const Vec data = Vec::load(bytes + first / 8 * width_);
    const Vec low = _mm_mulhi_epu16(_mm_shuffle_epi8(data, firstBytes_), factors_);
    return (low | Vec(_mm_mullo_epi16(_mm_shuffle_epi8(data, nextBytes_), factors_))) & mask_;
  }

 private:
  size_t width_;
  Vec firstBytes_, nextBytes_, factors_, mask_;
};

LANEPACK_INLINE void packTwoVecs(const u32* values, u32 width, u8* out) {
  // Joins the two halves of each 64 bits, of which `bits` are in use.
  const auto join = [](Vec a, u32 bits) -> Vec {
    return _mm_or_si128(_mm_and_si128(a, _mm_set1_epi64x(0xffffffff)),
                        _mm_slli_epi64(_mm_srli_epi64(a, 32), static_cast<int>(bits)));
  };
  const auto pairs = [&](const u32* at) {
    return _mm_castsi128_ps(join(Vec::load(at) & Vec::splat(lowBits(width)), width));
  };
  const Vec fours = join(_mm_castps_si128(_mm_shuffle_ps(pairs(values), pairs(values + 4), 0x88)), 2 * width);
  const __m128i upper = _mm_srli_si128(fours, 8);
  const int bits = static_cast<int>(4 * width);
  Vec(_mm_unpacklo_epi64(_mm_or_si128(fours, _mm_slli_epi64(upper, bits)), _mm_srli_epi64(upper, 64 - bits)))
      .store(out);
}

LANEPACK_INLINE TwoVecs widen(Vec a) {
  return {_mm_unpacklo_epi16(a, Vec::splat(0)), _mm_unpackhi_epi16(a, Vec::splat(0))};
}

LANEPACK_INLINE TwoVecs interleave(Vec even, Vec odd) {
  return {_mm_unpacklo_epi32(even, odd), _mm_unpackhi_epi32(even, odd)};
}

LANEPACK_INLINE Vec loadHalves(const u16* from) { return widen(_mm_loadu_si64(from)).first; }

LANEPACK_INLINE u32 countAbove(const u8* bytes, u32 limit) {
  __m128i counts = _mm_setzero_si128();
  for (size_t i = 0; i < 128; i += 16) {
    counts =
        _mm_sub_epi8(counts, _mm_cmpgt_epi8(Vec::load(bytes + i), _mm_set1_epi8(static_cast<char>(limit))));
  }
  const Vec sums = _mm_sad_epu8(counts, _mm_setzero_si128());
  return firstLane(sums + Vec(_mm_srli_si128(sums, 8)));
}

}  // namespace lanepack::LANEPACK_ISA
