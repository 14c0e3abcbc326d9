// CRC-32C (Castagnoli), as in iSCSI.
#include "container/crc32c.hpp"

#include "simd/simd.hpp"

#ifdef LANEPACK_NEON
#include <arm_acle.h>
#endif

namespace lanepack::LANEPACK_ISA {
namespace {

// Multiplies by x^power. The top bit of a remainder is its constant term.
constexpr u32 timesPowerOfX(u32 remainder, size_t power) {
  for (; power > 0; power--) remainder = remainder >> 1 ^ (remainder & 1 ? kCrcPolynomial : 0);
  return remainder;
}

#if defined(LANEPACK_SCALAR)

constexpr Grid<u32, 8, 256> kSlices([](size_t slice, size_t byte) {
  return timesPowerOfX(byte, 8 * (slice + 1));
});

LANEPACK_INLINE u32 addWord(u32 crc, u64 word) {
  word ^= crc;
  crc = 0;
  for (size_t i = 0; i < 8; i++) crc ^= kSlices[7 - i][word >> 8 * i & 0xff];
  return crc;
}

u32 checksum(const u8* bytes, size_t size) {
  u32 crc = ~0U;
  for (; size >= 8; size -= 8, bytes += 8) crc = addWord(crc, loadAs<u64>(bytes));
  for (; size > 0; size--) crc = crc >> 8 ^ kSlices[0][(crc ^ *bytes++) & 0xff];
  return crc;
}

#elif defined(LANEPACK_NEON)

LANEPACK_INLINE u32 addWord(u32 crc, u64 word) { return __crc32cd(crc, word); }

u32 checksum(const u8* bytes, size_t size) {
  u32 crc = ~0U;
  for (; size >= 8; size -= 8, bytes += 8) crc = addWord(crc, loadAs<u64>(bytes));
  for (; size > 0; size--) crc = __crc32cb(crc, *bytes++);
  return crc;
}

#else

LANEPACK_INLINE u32 addWord(u32 crc, u64 word) { return _mm_crc32_u64(crc, word); }

u32 checksumByWords(const u8* bytes, size_t size) {
  u64 crc = ~0U;
  for (; size >= 8; size -= 8, bytes += 8) crc = _mm_crc32_u64(crc, loadAs<u64>(bytes));
  if (size & 4) crc = _mm_crc32_u32(crc, loadAs<u32>(bytes));
  if (size & 2) crc = _mm_crc32_u16(crc, loadAs<u16>(bytes + (size & 4)));
  if (size & 1) crc = _mm_crc32_u8(crc, bytes[size - 1]);
  return crc;
}

// Carry-less multiplication moves 16 bytes forward by `distance` without changing the remainder.
constexpr u64 foldFactor(size_t distance, size_t half) {
  return timesPowerOfX(0x80000000, 8 * distance + 31 - 64 * half);
}

template <size_t Distance>
constexpr Table<u64, 2> kFold([](size_t half) { return foldFactor(Distance, half); });

#ifdef LANEPACK_AVX512

using Register = Vec;

LANEPACK_INLINE Vec foldOnto(Vec next, Vec earlier, Vec by) {
  return _mm512_ternarylogic_epi64(_mm512_clmulepi64_epi128(earlier, by, 0x00),
                                   _mm512_clmulepi64_epi128(earlier, by, 0x11), next, 0x96);
}

template <size_t Distance>
LANEPACK_INLINE Vec foldOnto(Vec next, Vec earlier) {
  return foldOnto(next, earlier, repeatQuad(Quad::load(&kFold<Distance>)));
}

// The first `length` bytes, at the end of a register of zeros.
LANEPACK_INLINE Vec loadAtEnd(const u8* bytes, size_t length) {
  static constexpr Table<u8, 128> kSlide([](size_t i) { return i % 64; });
  return _mm512_maskz_permutexvar_epi8(~u64{0} << (64 - length), Vec::load(&kSlide[length]),
                                       Vec::load(bytes));
}

LANEPACK_INLINE Quad foldToQuad(Vec all) {
  static constexpr Table<u64, 8> kToLast(
      [](size_t i) { return i < 6 ? foldFactor(48 - i / 2 * 16, i % 2) : 0; });
  const Vec moved = foldOnto(_mm512_maskz_mov_epi64(0xc0, all), all, Vec::load(&kToLast));
  const __m256i half = _mm256_xor_si256(_mm512_castsi512_si256(moved), _mm512_extracti64x4_epi64(moved, 1));
  return _mm_xor_si128(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
}

#else

using Register = Quad;

template <size_t Distance>
LANEPACK_INLINE Quad foldOnto(Quad next, Quad earlier) {
  const Quad by = Quad::load(&kFold<Distance>);
  return Quad(_mm_clmulepi64_si128(earlier, by, 0x00) ^ _mm_clmulepi64_si128(earlier, by, 0x11) ^ next.raw);
}

LANEPACK_INLINE Quad loadAtEnd(const u8* bytes, size_t length) {
  static constexpr Table<u8, 32> kSlide([](size_t i) { return i < 16 ? 0x80 : i - 16; });
  return _mm_shuffle_epi8(Quad::load(bytes), Quad::load(&kSlide[length]));
}

LANEPACK_INLINE Quad foldToQuad(Quad all) { return all; }

#endif

// Leading zeros do not change a remainder, so the odd bytes go first and every load after them is whole.
u32 checksum(const u8* bytes, size_t size) {
  constexpr size_t kStep = sizeof(Register), kChains = 4, kStride = kChains * kStep;
  if (size <= kStep) return checksumByWords(bytes, size);

  // Starting from all ones is the same as inverting the first four bytes.
  static constexpr Table<u8, 3 * kStep> kStart(
      [](size_t i) { return i >= kStep && i < kStep + 4 ? 0xff : 0; });
  size_t at = (size - 1) % kStep + 1;
  const Register first = loadAtEnd(bytes, at).raw ^ Register::load(&kStart[at]).raw;
  Register all =
      foldOnto<kStep>(Register::load(bytes + at).raw ^ Register::load(&kStart[at + kStep]).raw, first);
  at += kStep;

  if (size - at >= 4 * kStride) {
    Register chains[kChains] = {Register::splat(0), Register::splat(0), Register::splat(0), all};
    for (; at + kStride <= size; at += kStride) {
      prefetchAhead<kStride>(bytes + at);
      for (size_t i = 0; i < kChains; i++)
        chains[i] = foldOnto<kStride>(Register::load(bytes + at + i * kStep), chains[i]);
    }
    all = foldOnto<2 * kStep>(foldOnto<kStep>(chains[3], chains[2]), foldOnto<kStep>(chains[1], chains[0]));
  }
  for (; at < size; at += kStep) all = foldOnto<kStep>(Register::load(bytes + at), all);
  const Quad last = foldToQuad(all);
  return _mm_crc32_u64(_mm_crc32_u64(0, _mm_cvtsi128_si64(last)), _mm_extract_epi64(last, 1));
}

#endif

u32 ofOne(const u8* bytes, size_t size) { return ~checksum(bytes, size); }

// Most parts are a few bytes, and a branch on their length would cost more than their checksum. So each takes
// the same few words, which end where it does, with what precedes it cleared: leading zeros change no
// remainder.
void ofEach(const u8* bytes, const u32* bounds, size_t parts, u32* sums) {
  constexpr size_t kShort = 40;
  static constexpr Table<u8, 2 * kShort> kZerosThenOnes([](size_t i) { return i < kShort ? 0 : 0xff; });
  // What starting from all ones, and inverting the result, adds at each length.
  static constexpr Table<u32, kShort + 1> kOfZeros([](size_t size) { return ~timesPowerOfX(~0U, 8 * size); });
  for (size_t part = 0; part < parts; part++) {
    const size_t end = bounds[part + 1] - sizeof(u32), size = end - bounds[part];
    if (size > kShort || end < kShort) [[unlikely]] {
      sums[part] = ofOne(bytes + bounds[part], size);
      continue;
    }
    u32 crc = 0;
    for (size_t i = 0; i < kShort; i += 8)
      crc = addWord(crc, loadAs<u64>(bytes + end - kShort + i) & loadAs<u64>(&kZerosThenOnes[size + i]));
    sums[part] = crc ^ kOfZeros[size];
  }
}

}  // namespace

extern constinit const CrcKernels kCrcKernels{ofOne, ofEach};

}  // namespace lanepack::LANEPACK_ISA
