// Tables for the byte shuffle, which SSSE3, AVX2, NEON and WebAssembly share. An index of 0x80 gives zero.
#pragma once

namespace lanepack::LANEPACK_ISA {

// A 16-bit value spans up to three bytes, and x86 has no shift for each lane. So, by width: its first
// byte goes to the top of a lane and the next two to another, and one factor aligns both, through the high
// and the low half of the product.
constexpr Grid<u16, 17, 8> kFirstBytes([](size_t width, size_t i) { return i * width / 8 << 8 | 0x80; });
constexpr Grid<u16, 17, 8> kNextBytes([](size_t width, size_t i) { return i * width / 8 * 0x0101 + 0x0201; });
constexpr Grid<u16, 17, 8> kFactors([](size_t width, size_t i) { return 256 >> i * width % 8; });

constexpr Grid<u16, 256, 8> kExpandHalves([](size_t mask, size_t lane) {
  return mask >> lane & 1 ? countOnes(mask & lowBits(lane)) * 0x0202 + 0x0100 : 0x8080;
});

LANEPACK_INLINE void storeSetBits(u16* to, u32 bits, u32 first) {
  const Quad firsts = Quad::splat(first * 0x10001);
  for (size_t byte = 0; byte < 4; byte++) {
    (Quad::load(kSetBits<u16>[byteOf(bits, byte)]) + firsts + Quad::splat(8 * byte * 0x10001)).store(to);
    to += countLanes(byteOf(bits, byte));
  }
}

}  // namespace lanepack::LANEPACK_ISA
