// plain.hpp and ssse3.hpp say what each operation does.
#pragma once

namespace lanepack::LANEPACK_ISA {

constexpr bool kHasHalves = true;

// The 32 bits from each lane's bit number, which is below 512. They lie in two neighbouring words, so each
// lane picks both, and shifts the pair right by its bit number modulo 32.
LANEPACK_INLINE Vec bitsAt(const u8* bytes, Vec starts) {
  const Vec low = pickLanes(Vec::load(bytes), starts >> 5),
            high = pickLanes(Vec::load(bytes + 4), starts >> 5);
  return _mm512_shrdv_epi32(low, high, starts);
}

// As bitsAt, but sixteen values fit one register, so one load gives both words of each.
template <>
class Unpacker<u32> {
 public:
  explicit Unpacker(u32 width)
      : width_(width),
        starts_(smallProducts(laneNumbers(), Vec::splat(width))),
        mask_(Vec::splat(lowBits(width))) {}

  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    const Vec data = Vec::load(bytes + first / 8 * width_), indexes = starts_ >> 5;
    return Vec(_mm512_shrdv_epi32(pickLanes(data, indexes), pickLanes(data, indexes + Vec::splat(1)),
                                  starts_)) &
           mask_;
  }

 private:
  size_t width_;
  Vec starts_, mask_;
};

// Unpacks 32 values in three steps. At width 5, with a letter for each value and the lowest bit on the left:
//
//   packed               aaaaabbb bbcccccd ddddeeee efffffgg ggghhhhh ...
//
//   1. A byte permute gives each 64 bits of the register the eight bytes that start with its four values.
//        first 64 bits   aaaaabbb bbcccccd ddddeeee ...      (from byte 0)
//        next 64 bits    ddddeeee efffffgg ggghhhhh ...      (from byte 2)
//   2. A multishift fills each byte from any bit of its own 64, so each 16-bit lane starts with its value.
//        first 64 bits   aaaaabbbbbcccccd | bbbbbcccccddddde | cccccdddddeeeeef | dddddeeeeefffffg
//   3. A mask clears the rest.
//        first 64 bits   aaaaa........... | bbbbb........... | ccccc........... | ddddd...........

// The bit at which the four values start that a byte of the register belongs to.
constexpr size_t startOfFour(size_t width, size_t byte) { return byte / 8 * 4 * width; }
// By width, for step 1: the packed byte that each byte takes.
constexpr Grid<u8, 17, 64> kFoursBytes([](size_t width, size_t byte) {
  return startOfFour(width, byte) / 8 + byte % 8;
});
// And for step 2: the bit of its 64 at which each byte starts.
constexpr Grid<u8, 17, 64> kFoursBits([](size_t width, size_t byte) {
  const size_t lane = byte % 8 / 2, intoLane = byte % 2 * 8;
  return startOfFour(width, byte) % 8 + lane * width + intoLane;
});

template <>
class Unpacker<u16> {
 public:
  explicit Unpacker(u32 width)
      : width_(width),
        bytes_(Vec::load(kFoursBytes[width])),
        bits_(Vec::load(kFoursBits[width])),
        mask_(Vec::splat(kMasks[width])) {}

  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    const Vec fours = _mm512_permutexvar_epi8(bytes_, Vec::load(bytes + first / 8 * width_));
    return Vec(_mm512_multishift_epi64_epi8(bits_, fours)) & mask_;
  }

 private:
  static constexpr Table<u32, 17> kMasks{[](size_t width) { return lowBits(width) * 0x10001; }};

  size_t width_;
  Vec bytes_, bits_, mask_;
};

// 0, 1, 2, ... A load from entry k gives the indexes that move two registers down by k lanes.
template <class Lane>
constexpr Table<Lane, 2 * kPerVec<Lane>> kCounting([](size_t i) { return i; });

// Joins neighbours three times, which leaves eight values, or `width` whole bytes, at the start of each 128
// bits. One such 128 bits, with the lowest bit on the left:
//
//   halves   a...|b...|c...|d...|e...|f...|g...|h...
//   pairs    ab.......|cd.......|ef.......|gh.......
//   fours    abcd...............|efgh...............
//   eights   abcdefgh...............................
LANEPACK_INLINE void packTwoVecs(const u32* values, u32 width, u8* out) {
  static constexpr Table<u16, 32> kLowHalves([](size_t i) { return 2 * i; });
  // The truth table of `first ? second : third`, bit by bit.
  constexpr int kSelect = 0xca;

  // 1. Narrow the 32 values to 16 bits, and drop what lies above the width.
  const Vec halves =
      Vec(_mm512_permutex2var_epi16(Vec::load(values), Vec::load(&kLowHalves), Vec::load(values + 16))) &
      splatAs<u16>(lowBits(width));
  // 2. In each 32 bits, move the second value down against the first.
  const Vec pairs = _mm512_ternarylogic_epi32(Vec::splat(lowBits(width)), halves,
                                              halves >> Vec::splat(16 - width), kSelect);
  // 3. The same in each 64 bits.
  const __m512i fours =
      _mm512_ternarylogic_epi64(_mm512_set1_epi64(lowBits(2 * width)), pairs,
                                _mm512_srlv_epi64(pairs, _mm512_set1_epi64(32 - 2 * width)), kSelect);
  // 4. No shift crosses 64 bits. So the head of the upper four joins the lower four, and its tail stays
  // behind.
  constexpr __mmask8 kUpperFours = 0xaa;
  const Vec heads = _mm512_sllv_epi64(_mm512_bsrli_epi128(fours, 8), _mm512_set1_epi64(4 * width));
  const Vec eights =
      heads | Vec(_mm512_srlv_epi64(fours, _mm512_maskz_set1_epi64(kUpperFours, 64 - 4 * width)));
  // 5. Keep the first `width` bytes of each sixteen.
  const u64 filledBytes = lowBits(width) * u64{0x0001000100010001};
  Vec(_mm512_mask_compress_epi8(hiddenZero(), filledBytes, eights)).store(out);
}

// The values were stored a moment ago, and a load across two recent stores would wait for them to reach the
// cache. So this loads the two aligned registers, permutes values[taken] to the front, and then expands:
//
//   from `taken`   p q r s t u v w ...
//   mask           0 1 0 0 1 1 0 0 ...
//   result         0 p 0 0 q r 0 0 ...
template <class Lane>
LANEPACK_INLINE Vec expand(const Lane* values, size_t taken, u32 mask) {
  const Lane* aligned = values + taken / kPerVec<Lane> * kPerVec<Lane>;
  const Vec low = Vec::load(aligned), high = Vec::load(aligned + kPerVec<Lane>);
  const Vec indexes = Vec::load(&kCounting<Lane>[taken % kPerVec<Lane>]);
  if constexpr (sizeof(Lane) == 2)
    return _mm512_mask_expand_epi16(hiddenZero(), mask, _mm512_permutex2var_epi16(low, indexes, high));
  return _mm512_mask_expand_epi32(hiddenZero(), mask, _mm512_permutex2var_epi32(low, indexes, high));
}

// In a register, because compressing straight to memory is very slow on Zen 4.
LANEPACK_INLINE void storeSelected(u32* to, Vec a, u32 mask) {
  Vec(_mm512_mask_compress_epi32(hiddenZero(), mask, a)).store(to);
}

// Compressing 0, 1, 2, ... by the bits leaves the numbers of those that are set.
LANEPACK_INLINE void storeSetBits(u16* to, u32 bits, u32 first) {
  Vec(_mm512_mask_compress_epi16(hiddenZero(), bits, Vec::load(&kCounting<u16>) + splatAs<u16>(first)))
      .store(to);
}

// All 64 numbers fit one register as bytes. Each sixteen of those then move to the low bytes of 32-bit lanes.
LANEPACK_INLINE void storeSetBits(u32* to, u64 bits, Vec first) {
  constexpr __mmask64 kLowBytes = 0x1111111111111111;
  const Vec numbers = _mm512_mask_compress_epi8(hiddenZero(), bits, Vec::load(&kCounting<u8>));
  for (u32 i = 0; i < 64; i += kLanes) {
    (first + Vec(_mm512_maskz_permutexvar_epi8(kLowBytes, laneNumbers() + Vec::splat(i), numbers)))
        .store(to + i);
  }
}

// One permute widens the upper sixteen, where extracting them first would take two steps.
LANEPACK_INLINE TwoVecs widen(Vec a) {
  constexpr __mmask32 kLowHalves = 0x55555555;
  return {_mm512_cvtepu16_epi32(_mm512_castsi512_si256(a)),
          _mm512_maskz_permutexvar_epi16(kLowHalves, laneNumbers() + Vec::splat(16), a)};
}

LANEPACK_INLINE TwoVecs interleave(Vec even, Vec odd) {
  static constexpr Table<u32, 32> kTurns([](size_t i) { return i / 2 + i % 2 * 16; });
  return {_mm512_permutex2var_epi32(even, Vec::load(&kTurns[0]), odd),
          _mm512_permutex2var_epi32(even, Vec::load(&kTurns[16]), odd)};
}

LANEPACK_INLINE Vec loadHalves(const u16* from) { return _mm512_cvtepu16_epi32(loadAs<__m256i>(from)); }

LANEPACK_INLINE u32 countAbove(const u8* bytes, u32 limit) {
  const Vec limits = _mm512_set1_epi8(static_cast<char>(limit));
  return countOnes(_mm512_cmpgt_epi8_mask(Vec::load(bytes), limits)) +
         countOnes(_mm512_cmpgt_epi8_mask(Vec::load(bytes + 64), limits));
}

}  // namespace lanepack::LANEPACK_ISA
