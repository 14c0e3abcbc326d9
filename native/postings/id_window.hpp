// Four AVX-512 registers of ids, where one binary search serves a whole register of candidates.
#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

// With u16 lanes, only the low halves of ids and candidates count.
template <class Lane>
class IdWindow {
 public:
  static constexpr size_t kCandidates = kPerVec<Lane>, kIds = 4 * kCandidates;

  LANEPACK_INLINE explicit IdWindow(const u32* ids) {
    const Vec a = load(ids), b = load(ids + kCandidates), c = load(ids + 2 * kCandidates),
              d = load(ids + 3 * kCandidates);
    for (size_t low = 0; low < 2; low++) {
      const Vec early = everyOther(a, b, low), late = everyOther(c, d, low);
      for (size_t high = 0; high < 2; high++) columns_[2 * high + low] = everyOther(early, late, high);
    }
  }

  // A bit for each candidate whose distance from `base` is here.
  [[nodiscard]] LANEPACK_INLINE u32 holds(const u32* candidates, u32 base) const {
    const Vec wanted = kHalves ? _mm512_sub_epi16(load(candidates), splatAs<u16>(base & 0xffff))
                               : _mm512_sub_epi32(load(candidates), Vec::splat(base));
    Vec row = Vec::splat(0);
    for (u32 step = kCandidates / 2; step > 0; step /= 2) {
      const Vec lasts = pick(columns_[3], row | splatAs<Lane>(step - 1)), steps = splatAs<Lane>(step);
      row = kHalves ? _mm512_mask_add_epi16(row, _mm512_cmpgt_epu16_mask(wanted, lasts), row, steps)
                    : _mm512_mask_add_epi32(row, lanesAbove(wanted, lasts), row, steps);
    }
    Vec nearest = Vec::splat(~0U);
    for (const Vec& column : columns_) {
      const Vec differences = pick(column, row).raw ^ wanted.raw;
      nearest = kHalves ? _mm512_min_epu16(nearest, differences) : _mm512_min_epu32(nearest, differences);
    }
    return kHalves ? _mm512_testn_epi16_mask(nearest, nearest) : _mm512_testn_epi32_mask(nearest, nearest);
  }

 private:
  static constexpr bool kHalves = sizeof(Lane) == 2;

  LANEPACK_INLINE static Vec pick(Vec a, Vec indexes) {
    return kHalves ? _mm512_permutexvar_epi16(indexes, a) : _mm512_permutexvar_epi32(indexes, a);
  }

  LANEPACK_INLINE static Vec everyOther(Vec a, Vec b, size_t first) {
    static constexpr Grid<Lane, 2, kCandidates> kPicks([](size_t start, size_t i) { return start + 2 * i; });
    const Vec picks = Vec::load(kPicks[first]);
    return kHalves ? _mm512_permutex2var_epi16(a, picks, b) : _mm512_permutex2var_epi32(a, picks, b);
  }

  LANEPACK_INLINE static Vec load(const u32* ids) {
    return kHalves ? everyOther(Vec::load(ids), Vec::load(ids + kLanes), 0) : Vec::load(ids);
  }

  // Lane i of column k is id 4 * i + k.
  Vec columns_[4];
};

}  // namespace lanepack::LANEPACK_ISA
