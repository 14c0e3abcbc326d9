// halves.hpp says what each operation does.
#pragma once

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE Halves highProducts(Halves a, Halves b) {
  return asHalves(_mm512_mulhi_epu16(asVec(a), asVec(b)));
}

LANEPACK_INLINE Planes toPlanes(Vec early, Vec late) {
  static constexpr Grid<u16, 2, 32> kPicks([](size_t half, size_t lane) { return 2 * lane + half; });
  const auto plane = [&](size_t half) {
    return asHalves(_mm512_permutex2var_epi16(early, Vec::load(kPicks[half]), late));
  };
  return {plane(0), plane(1)};
}

LANEPACK_INLINE TwoVecs toPairs(Planes values) {
  static constexpr Grid<u16, 2, 32> kPicks([](size_t odd, size_t i) { return i / 2 * 2 + odd + i % 2 * 32; });
  const auto pick = [&](size_t odd) {
    return _mm512_permutex2var_epi16(asVec(values.low), Vec::load(kPicks[odd]), asVec(values.high));
  };
  return {pick(0), pick(1)};
}

// Hides where a register came from, as `opaque` does for a number.
template <class Register>
LANEPACK_INLINE Register inRegister(Register value) {
  asm("" : "+v"(value));
  return value;
}

// Expanding straight from memory is slower than a load and an expansion.
LANEPACK_INLINE Halves expandHalves(const u16* values, u32 mask) {
  return asHalves(_mm512_mask_expand_epi16(hiddenZero(), mask, inRegister(Vec::load(values).raw)));
}

// If GCC saw the ones, it would invert with vpternlog, which waits for whatever last wrote its register.
LANEPACK_INLINE Halves countBetween(const u8* ends) {
  const __m256i distances = _mm256_sub_epi8(loadAs<__m256i>(ends + 1), loadAs<__m256i>(ends));
  return asHalves(_mm512_cvtepu8_epi16(_mm256_sub_epi8(distances, inRegister(_mm256_set1_epi8(1)))));
}

// As Unpacker<u16>, but the multishift leaves each value at the top of its lane, over bits that do not
// matter. One shift of the pair of lanes then drops those and brings in the high bits. At width 5, with the
// top bit on the left:
//
//   highs, tops   HHHHHHHHHHHHHHHH aaaaa???????????
//   result             HHHHHHHHHHH aaaaa
class QuickJoiner {
 public:
  static constexpr u32 kMaxWidth = 15;

  explicit QuickJoiner(u32 width)
      : bytes_(Vec::load(kFoursBytes[width])),
        bits_(Vec::load(kBits[width])),
        shifts_(Vec::splat(kShifts[width])) {}

  LANEPACK_INLINE Halves operator()(const u8* bytes, Halves highs) const {
    const Vec tops = _mm512_multishift_epi64_epi8(bits_, _mm512_permutexvar_epi8(bytes_, Vec::load(bytes)));
    return asHalves(_mm512_shldv_epi16(asVec(highs), tops, shifts_));
  }

 private:
  static constexpr Grid<u8, 16, 64> kBits{
      [](size_t width, size_t byte) { return (kFoursBits[width][byte] + width - 16) % 64; }};
  static constexpr Table<u32, 16> kShifts{[](size_t width) { return width * 0x10001; }};

  Vec bytes_, bits_, shifts_;
};

}  // namespace lanepack::LANEPACK_ISA
