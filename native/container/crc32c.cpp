// CRC-32C (Castagnoli), as in iSCSI.
#include "container/crc32c.hpp"

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

constexpr u32 kPolynomial = 0x82f63b78;

// Multiplies by x^power. The top bit of a remainder is its constant term.
constexpr u32 timesPowerOfX(u32 remainder, size_t power) {
  for (; power > 0; power--) remainder = remainder >> 1 ^ (remainder & 1 ? kPolynomial : 0);
  return remainder;
}

#ifdef LANEPACK_SCALAR

constexpr Grid<u32, 8, 256> kSlices([](size_t slice, size_t byte) {
  return timesPowerOfX(byte, 8 * (slice + 1));
});

u32 extend(u32 crc, const u8* bytes, size_t size) {
  for (; size >= 8; size -= 8, bytes += 8) {
    const u64 word = loadAs<u64>(bytes) ^ crc;
    crc = 0;
    for (size_t i = 0; i < 8; i++) crc ^= kSlices[7 - i][word >> 8 * i & 0xff];
  }
  for (; size > 0; size--) crc = crc >> 8 ^ kSlices[0][(crc ^ *bytes++) & 0xff];
  return crc;
}

#else

u32 extendByWords(u64 crc, const u8* bytes, size_t size) {
  for (; size >= 8; size -= 8, bytes += 8) crc = _mm_crc32_u64(crc, loadAs<u64>(bytes));
  if (size & 4) crc = _mm_crc32_u32(crc, loadAs<u32>(bytes));
  if (size & 2) crc = _mm_crc32_u16(crc, loadAs<u16>(bytes + (size & 4)));
  if (size & 1) crc = _mm_crc32_u8(crc, bytes[size - 1]);
  return crc;
}

// Carry-less multiplication moves 16 bytes forward by Distance without changing the remainder.
template <size_t Distance>
constexpr Table<u64, 2> kFold([](size_t half) {
  return timesPowerOfX(0x80000000, 8 * Distance + 31 - 64 * half);
});

template <size_t Distance>
Quad foldOnto(Quad next, Quad earlier) {
  const Quad by = Quad::load(&kFold<Distance>);
  return _mm_xor_si128(_mm_xor_si128(_mm_clmulepi64_si128(earlier, by, 0x00), next),
                       _mm_clmulepi64_si128(earlier, by, 0x11));
}

#ifdef LANEPACK_AVX512

template <size_t Distance>
Vec foldOnto(Vec next, Vec earlier) {
  const Vec by = repeatQuad(Quad::load(&kFold<Distance>));
  return _mm512_ternarylogic_epi64(_mm512_clmulepi64_epi128(earlier, by, 0x00),
                                   _mm512_clmulepi64_epi128(earlier, by, 0x11), next, 0x96);
}
using Register = Vec;

#else
using Register = Quad;
#endif

u32 extend(u32 crc, const u8* bytes, size_t size) {
  constexpr size_t kChains = 4, kStep = sizeof(Register), kStride = kChains * kStep;
  if (size < 2 * kStride) return extendByWords(crc, bytes, size);

  u8 folded[kStride];
  std::memcpy(folded, bytes, kStride);
  storeAs(folded, loadAs<u32>(folded) ^ crc);
  Register chains[kChains];
  for (size_t i = 0; i < kChains; i++) chains[i] = Register::load(folded + i * kStep);
  size_t at = kStride;
  for (; at + kStride <= size; at += kStride) {
    for (size_t i = 0; i < kChains; i++)
      chains[i] = foldOnto<kStride>(Register::load(bytes + at + i * kStep), chains[i]);
  }
  Register all =
      foldOnto<2 * kStep>(foldOnto<kStep>(chains[3], chains[2]), foldOnto<kStep>(chains[1], chains[0]));
  for (; at + kStep <= size; at += kStep) all = foldOnto<kStep>(Register::load(bytes + at), all);
  all.store(folded);
  return extendByWords(extendByWords(0, folded, kStep), bytes + at, size - at);
}

#endif

}  // namespace

u32 crc32c(const u8* bytes, size_t size) { return ~extend(~0U, bytes, size); }

}  // namespace lanepack::LANEPACK_ISA
