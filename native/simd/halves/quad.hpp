// For SSSE3 and NEON. halves.hpp says what each operation does.
#pragma once

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE Halves highProducts(Halves a, Halves b) {
#ifdef LANEPACK_NEON
  const uint16x8_t x = asVec(a).halves(), y = asVec(b).halves();
  const Vec early = vmull_u16(vget_low_u16(x), vget_low_u16(y)), late = vmull_high_u16(x, y);
  return reinterpret_cast<Halves>(vuzp2q_u16(early.halves(), late.halves()));
#else
  return asHalves(_mm_mulhi_epu16(asVec(a), asVec(b)));
#endif
}

LANEPACK_INLINE Halves expandHalves(const u16* values, u32 mask) { return asHalves(expand(values, 0, mask)); }

LANEPACK_INLINE Halves countBetween(const u8* ends) {
  static constexpr Table<u16, 8> kWiden([](size_t lane) { return 0x8000 | lane; });
  const Bytes counts = loadAs<Bytes>(ends + 1) - loadAs<Bytes>(ends) - 1;
  return asHalves(shuffleBytes(Vec::load(&counts), Vec::load(&kWiden)));
}

struct QuickJoiner : AnyJoiner {
  static constexpr u32 kMaxWidth = 15;
  using AnyJoiner::AnyJoiner;
};

}  // namespace lanepack::LANEPACK_ISA
