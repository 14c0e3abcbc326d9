// For SSSE3, NEON and WebAssembly. halves.hpp says what each operation does.
#pragma once

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE Halves highProducts(Halves a, Halves b) {
#ifdef LANEPACK_NEON
  const uint16x8_t x = asVec(a).halves(), y = asVec(b).halves();
  const Vec early = vmull_u16(vget_low_u16(x), vget_low_u16(y)), late = vmull_high_u16(x, y);
  return reinterpret_cast<Halves>(vuzp2q_u16(early.halves(), late.halves()));
#elif defined(LANEPACK_WASM)
  const Vec early = wasm_u32x4_extmul_low_u16x8(asVec(a), asVec(b)),
            late = wasm_u32x4_extmul_high_u16x8(asVec(a), asVec(b));
  return asHalves(wasm_u16x8_narrow_i32x4(early >> 16, late >> 16));
#else
  return asHalves(_mm_mulhi_epu16(asVec(a), asVec(b)));
#endif
}

LANEPACK_INLINE Planes toPlanes(Vec early, Vec late) {
  // By half, and by the register that gives it: the two bytes of each lane, or zeros.
  static constexpr Grid<u16, 4, 8> kPicks([](size_t row, size_t lane) {
    return lane / 4 == row % 2 ? (lane % 4 * 4 + row / 2 * 2) * 0x0101 + 0x0100 : 0x8080;
  });
  const auto plane = [&](size_t half) {
    return asHalves(shuffleBytes(early, Vec::load(kPicks[2 * half])) |
                    shuffleBytes(late, Vec::load(kPicks[2 * half + 1])));
  };
  return {plane(0), plane(1)};
}

LANEPACK_INLINE TwoVecs toPairs(Planes values) {
  const Vec low = asVec(values.low), high = asVec(values.high);
  return {(low & Vec::splat(0xffff)) | high << 16, low >> 16 | (high & Vec::splat(0xffff0000))};
}

LANEPACK_INLINE Halves expandHalves(const u16* values, u32 mask) { return asHalves(expand(values, 0, mask)); }

LANEPACK_INLINE Halves countBetween(const u8* ends) {
  static constexpr Table<u16, 8> kWiden([](size_t lane) { return 0x8000 | lane; });
  const Bytes counts = loadAs<Bytes>(ends + 1) - loadAs<Bytes>(ends) - 1;
  return asHalves(shuffleBytes(Vec::load(&counts), Vec::load(&kWiden)));
}

#ifdef LANEPACK_WASM

// Up to this width, no value spans three bytes. A product moves it to the top of its lane, and a shift down.
class QuickJoiner {
 public:
  static constexpr u32 kMaxWidth = 10;

  explicit QuickJoiner(u32 width)
      : drop_(16 - width),
        bytes_(Vec::load(kBytes[width])),
        lifts_(asHalves(Vec::load(kLifts[width]))),
        factor_(asHalves(Vec::splat(kHalfFactors[width]))) {}

  LANEPACK_INLINE Halves operator()(const u8* bytes, Halves highs) const {
    const Halves tops = asHalves(shuffleBytes(Vec::load(bytes), bytes_)) * lifts_;
    return asHalves(wasm_u16x8_shr(asVec(tops), drop_)) | highs * factor_;
  }

 private:
  static constexpr Grid<u16, kMaxWidth + 1, 8> kBytes{
      [](size_t width, size_t i) { return i * width / 8 * 0x0101 + 0x0100; }};
  static constexpr Grid<u16, kMaxWidth + 1, 8> kLifts{
      [](size_t width, size_t i) { return 1U << (16 - width - i * width % 8); }};

  u32 drop_;
  Vec bytes_;
  Halves lifts_, factor_;
};

#else

struct QuickJoiner : AnyJoiner {
  static constexpr u32 kMaxWidth = 15;
  using AnyJoiner::AnyJoiner;
};

#endif

}  // namespace lanepack::LANEPACK_ISA
