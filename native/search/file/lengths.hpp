// The documents' lengths. Scoring reads them at random, so most take one byte, which keeps them in the cache.
//
//   classes   a byte for each document: its length, if that is under 128. Otherwise the length is long, and
//             the byte is 128 plus a float of four bits of exponent and three of fraction, rounded down
//   ranks     for each 32 documents, how many before them are long, in 32 bits
//   longs     the long lengths, in 32 bits
#pragma once

#include "simd/bits.hpp"

namespace lanepack {

constexpr u32 kLongLength = 128;
constexpr size_t kLengthsPerRank = 32;

// Up to 32 bytes may be read after the classes, and 4 after the longs.
struct DocumentLengths {
  const u8 *classes = nullptr, *ranks = nullptr, *longs = nullptr;
  size_t longCount = 0;
};

}  // namespace lanepack

// The kernels use these too.
namespace lanepack::LANEPACK_ISA {

// The least length of a class. It has no branch, so that loops over it are vectorised.
LANEPACK_INLINE float leastLengthOf(u32 lengthClass) {
  constexpr u32 kBias = (127 + 7) * 8 - kLongLength;
  const float asShort = static_cast<float>(static_cast<int>(lengthClass));
  const u32 isLong = -(lengthClass / kLongLength);
  const u32 bits = ((lengthClass + kBias) << 20 & isLong) | (__builtin_bit_cast(u32, asShort) & ~isLong);
  return __builtin_bit_cast(float, bits);
}

LANEPACK_INLINE u32 longLengthOf(const DocumentLengths& lengths, size_t document) {
  const size_t group = document / kLengthsPerRank;
  u32 areLong = 0;
  for (size_t i = 0; i < kLengthsPerRank; i += 8) {
    // The product gathers the top bits of eight bytes.
    const u64 tops = loadAs<u64>(lengths.classes + group * kLengthsPerRank + i) & 0x8080808080808080;
    areLong |= static_cast<u32>(tops * 0x0002040810204081 >> 56) << i;
  }
  const size_t rank =
      loadAs<u32>(lengths.ranks + 4 * group) + countOnes(areLong & lowBits(document % kLengthsPerRank));
  return loadAs<u32>(lengths.longs + 4 * lesser(rank, lengths.longCount));
}

LANEPACK_INLINE u32 lengthOf(const DocumentLengths& lengths, size_t document) {
  const u32 lengthClass = lengths.classes[document];
  return lengthClass < kLongLength ? lengthClass : longLengthOf(lengths, document);
}

}  // namespace lanepack::LANEPACK_ISA
