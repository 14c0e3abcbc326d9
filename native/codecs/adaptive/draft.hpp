// Writing one level of a block.
#pragma once

#include "codecs/adaptive/plan.hpp"

namespace lanepack::LANEPACK_ISA {

// Gathers the next level's values as a padded block. Returns their number.
LANEPACK_INLINE size_t splitExceptions(const u32* values, size_t count, u32 width, Map& map, u32* rest) {
  u64 early = 0, late = 0;
  size_t found = 0;
#pragma GCC unroll 32
  for (size_t i = 0; i < kBlock; i += kLanes) {
    if (i % Source::kPadding == 0 && i >= count) break;
    const Vec highs = Vec::load(values + i) >> width;
    const u32 mask = lanesAbove(highs, Vec::splat(0));
    storeSelected(rest + found, highs - Vec::splat(1), mask);
    found += countLanes(mask);
    (i < 64 ? early : late) |= u64{mask} << i % 64;
  }
  for (size_t i = 0; i < Source::kPadding; i += kLanes) Vec::splat(0).store(rest + found + i);
  map = {{early, late}};
  return found;
}

LANEPACK_INLINE u8* putMap(const Map& map, Kind kind, size_t count, u8* out) {
  if (kind == Kind::bitmap) {
    for (size_t word = 0; word < 2; word++) storeAs(out + 8 * word, map.words[word]);
    return out + ceilDiv(count, 8);
  }
  for (size_t word = 0; word < 2; word++) {
    for (u64 bits = map.words[word]; bits != 0; bits &= bits - 1) *out++ = 64 * word + lowestSetBit(bits);
  }
  out[-1] |= 0x80;
  return out;
}

// A level of the block in hand, between planning and writing.
struct Draft {
  const u32* values;
  size_t count;
  u32 largest;
  Plan plan;
  Map map;

  [[nodiscard]] bool isLast() const { return plan.kind() == Kind::plain || plan.kind() == Kind::unary; }

  LANEPACK_INLINE Draft next(u32* rest) {
    const size_t exceptions = splitExceptions(values, count, plan.width(), map, rest);
    const u32 largestRest = (largest >> plan.width()) - 1;
    return {rest, exceptions, largestRest, {headerOf(Kind::plain, bitWidth(largestRest))}, {}};
  }

  LANEPACK_INLINE u8* write(u8* out) const {
    if (!isLast()) out = putMap(map, plan.kind(), count, out);
    out = packValues(values, count, plan.width(), out);
    alignas(64) u32 ends[kBlock];
    return plan.kind() == Kind::unary ? putUnary(values, count, plan.width(), ends, out) : out;
  }
};

}  // namespace lanepack::LANEPACK_ISA
