// Counting and listing the set bits of a long bitmap.
#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr Table<u8, 128> kOnesThenZeroBytes([](size_t i) { return i < 64 ? 0xff : 0; });

// All ones in the first `count` bytes, up to 64, and then zeros.
LANEPACK_INLINE const u8* firstBytes(size_t count) { return &kOnesThenZeroBytes[64 - count]; }

// Reads up to 64 bytes past them. The last step is masked, so that a short map takes no loop.
LANEPACK_INLINE size_t countSetBits(const u8* bytes, size_t size) {
#ifdef LANEPACK_AVX512
  Vec sums = Vec::splat(0);
  for (; size > 64; size -= 64, bytes += 64) sums = sums + Vec(_mm512_popcnt_epi64(Vec::load(bytes)));
  return _mm512_reduce_add_epi64(sums +
                                 Vec(_mm512_popcnt_epi64(Vec::load(bytes) & Vec::load(firstBytes(size)))));
#else
  size_t total = 0;
  for (; size > 32; size -= 32, bytes += 32) {
    for (size_t i = 0; i < 32; i += 8) total += countOnes(loadAs<u64>(bytes + i));
  }
  for (size_t i = 0; i < 32; i += 8)
    total += countOnes(loadAs<u64>(bytes + i) & loadAs<u64>(firstBytes(size) + i));
  return total;
#endif
}

// Writes the number of each set bit of one word of the bitmap, modulo 256, and returns how many there are.
// Scribbles on 64 entries.
LANEPACK_INLINE size_t listSetBits(const u8* bitmap, size_t word, u8* to) {
#ifdef LANEPACK_AVX512
  static constexpr Table<u8, 256> kNumbers([](size_t i) { return i; });
  const u64 bits = readOnce<u64>(bitmap + 8 * word);
  Vec(_mm512_mask_compress_epi8(hiddenZero(), bits, Vec::load(&kNumbers[word % 4 * 64]))).store(to);
  return countOnes(bits);
#else
  static constexpr Grid<u64, 4, 8> kFirsts(
      [](size_t quarter, size_t i) { return (64 * quarter + 8 * i) * 0x0101010101010101; });
  size_t found = 0;
#pragma GCC unroll 8
  for (size_t i = 0; i < 8; i++) {
    const size_t byte = readOnce(bitmap + 8 * word + i);
    storeAs(to + found, loadAs<u64>(kSetBits<u8>[byte]) + kFirsts[word % 4][i]);
    found += countLanes(byte);
  }
  return found;
#endif
}

}  // namespace lanepack::LANEPACK_ISA
