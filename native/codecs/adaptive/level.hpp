// Reading one level of a block.
#pragma once

#include "codecs/adaptive/layout.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr Table<Map, kBlock + 1> kFirstBits([](size_t count) {
  Map map{};
  for (size_t i = 0; i < count; i++) map.words[i / 64] |= u64{1} << i % 64;
  return map;
});

struct Level {
  // A bit for each value that has more than its low bits. Those past `count` are arbitrary.
  const void* map;
  const u8* lows;
  size_t count;
  size_t width;

  // Half of the map, without the arbitrary bits.
  [[nodiscard]] LANEPACK_INLINE u64 word(size_t half) const {
    return readOnce<u64>(static_cast<const u8*>(map) + 8 * half) & kFirstBits[count].words[half];
  }

  [[nodiscard]] LANEPACK_INLINE size_t exceptions() const { return countOnes(word(0)) + countOnes(word(1)); }

  // The part of the map for the register from value `first`.
  template <class Lane>
  [[nodiscard]] LANEPACK_INLINE u32 mask(size_t first) const {
    const u8* at = static_cast<const u8*>(map) + first / 8;
    if constexpr (kPerVec<Lane> == 32) return loadAs<u32>(at);
    if constexpr (kPerVec<Lane> == 16) return readOnce<u16>(at);
    return *at >> first % 8 & lowBits(kPerVec<Lane>);
  }
};

// Returns the end of the list, or null if it has none.
LANEPACK_INLINE const u8* readList(const u8* at, Map& map) {
  static constexpr Grid<u32, kBlock, 4> kOneBit(
      [](size_t position, size_t lane) { return u32{position / 32 == lane} << position % 32; });
  constexpr u64 kLastMarks = 0x8080808080808080;
  const u64 early = readOnce<u64>(at) & kLastMarks, late = readOnce<u64>(at + 8) & kLastMarks;
  if ((early | late) == 0) return nullptr;
  const size_t last = early != 0 ? lowestSetBit(early) / 8 : 8 + lowestSetBit(late) / 8;
  // Four at a time, repeating the last, so that the length seldom decides a branch.
  Quad bits = Quad::splat(0);
  for (size_t i = 0; i <= last; i += 4) {
    for (size_t k = i; k < i + 4; k++) bits = bits | Quad::load(kOneBit[at[lesser(k, last)] % kBlock]);
  }
  bits.store(&map);
  return at + last + 1;
}

// `at` follows the header. Returns the end of the low bits, or null. A list is turned into `listed`.
LANEPACK_INLINE const u8* readLevel(const u8* at, size_t header, size_t count, Map& listed, Level& level) {
  const void* map = &kFirstBits[kindOf(header) == Kind::unary ? kBlock : 0];
  if (kindOf(header) == Kind::bitmap) {
    map = at;
    at += ceilDiv(count, 8);
  } else if (kindOf(header) == Kind::list) {
    map = &listed;
    at = readList(at, listed);
    if (at == nullptr) return nullptr;
  }
  level = {map, at, count, widthOf(header)};
  return at + packedSize(count, level.width);
}

// Where the ones of a unary part lie, counting from 1.
struct UnaryEnds {
  // Entry 0 is the zero before them.
  alignas(64) u16 ends[1 + kBlock + 63];

  // Returns the end of the part, or null if it is too long.
  LANEPACK_INLINE const u8* read(const u8* at, size_t count) {
    ends[0] = 0;
    size_t found = 0;
    for (size_t byte = 0; found < count; byte += 4) {
      if (byte == kMaxUnaryBytes) return nullptr;
      const u32 bits = readOnce<u32>(at + byte);
      storeSetBits(ends + 1 + found, bits, 8 * byte + 1);
      found += countOnes(bits);
    }
    return at + ceilDiv(ends[count], 8);
  }

  // The number of zeros before each one, from `first` on.
  template <class Lane>
  [[nodiscard]] LANEPACK_INLINE Vec zeros(size_t first) const {
    if constexpr (sizeof(Lane) == 2)
      return Vec::load(ends + first + 1) - Vec::load(ends + first) - splatAs<u16>(1);
    return loadHalves(ends + first + 1) - loadHalves(ends + first) - Vec::splat(1);
  }
};

// What a level adds to the low bits of its exceptions, ready shifted.
struct alignas(64) Highs {
  u32 storage[kBlock + 3 * kLanes];

  template <class Lane>
  LANEPACK_INLINE Lane* as() {
    return reinterpret_cast<Lane*>(storage);
  }
};

// Calls step(first) for each register of `count` values. The first Eager are done whether they exist or
// not, which is cheaper than a mispredicted branch.
template <class Lane, size_t Eager, class Step>
LANEPACK_INLINE void forEachRegister(size_t count, Step step) {
#pragma GCC unroll 16
  for (size_t first = 0; first < Eager; first += kPerVec<Lane>) step(first);
  if constexpr (Eager < kBlock) {
    for (size_t first = Eager; first < count; first += kPerVec<Lane>) step(first);
  }
}

template <class Lane>
constexpr size_t kEagerExceptions = kLanes == 4 ? 0 : (kLanes == 16 ? 2 : 3) * kPerVec<Lane>;

template <class Lane>
LANEPACK_INLINE void unpackHighs(const u8* bytes, size_t count, u32 width, u32 shift, Lane* highs) {
  const Unpacker<Lane> unpack(width);
  forEachRegister<Lane, kEagerExceptions<Lane>>(count, [&](size_t first) LANEPACK_LAMBDA {
    ((unpack(bytes, first) + splatAs<Lane>(1)) << shift).store(highs + first);
  });
}

// Calls emit(first, values) for each register of the level.
template <class Lane, size_t Eager, class Emit>
LANEPACK_INLINE void decodeLevel(const Level& level, const Lane* highs, Emit emit) {
  const Unpacker<Lane> unpack(level.width);
  size_t taken = 0;
  forEachRegister<Lane, Eager>(level.count, [&](size_t first) LANEPACK_LAMBDA {
    const u32 mask = level.mask<Lane>(first);
    emit(first, unpack(level.lows, first) | expand(highs, taken, mask));
    taken += countLanes(mask);
  });
}

}  // namespace lanepack::LANEPACK_ISA
