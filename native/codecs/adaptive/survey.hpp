// What the encoder has to know of some values before it can plan their level.
#pragma once

#include "codecs/adaptive/layout.hpp"
#include "codecs/adaptive/short_block.hpp"
#include "codecs/common/exceptions.hpp"

namespace lanepack::LANEPACK_ISA {

struct Survey {
  // A padded block.
  const u32* values;
  u32 largest;
  Exceeding exceeding;

  LANEPACK_INLINE void take(const u32* block, size_t length, u32 top) {
    values = block;
    largest = top;
    exceeding.count(block, length, bitWidth(top));
  }
};

// A larger base than 1 pays only if nearly all values lie close above it.
LANEPACK_INLINE u32 chooseBase(const u32* values, size_t count, u32 smallest, u32 largest, u32 before) {
  const Vec close = Vec::splat(smallest + lesser(smallest / 2 - 1, ~smallest));
  const auto farAmong = [&](size_t first) LANEPACK_LAMBDA {
    size_t far = 0;
    for (size_t i = 0; i < first; i += kLanes) far += countLanes(lanesAbove(Vec::load(values + i), close));
    return far;
  };
  // One branch, on a sample, turns away nearly all blocks.
  const size_t sample = farAmong(kMaxShort) + kMaxShort * (smallest < 2);
  if (sample > kMaxShort / 4 || farAmong(count) > count / 8) return lesser(smallest, 1U);
  const bool stillGood = before > 1 && before <= smallest && smallest - before <= (largest - smallest) / 8;
  return stillGood ? before : smallest;
}

// A block with its base taken off.
struct SurveyedBlock {
  Block<kBlock> block;
  Survey survey;
  u32 base;

  LANEPACK_INLINE void read(Source& source, size_t count, u32 baseBefore) {
    u32* const values = block.values;
    source.copy(count, values);
    Vec smallest = Vec::splat(~0U), largest = Vec::splat(0);
    for (size_t i = 0; i < count; i += kLanes) {
      const Vec some = Vec::load(values + i),
                padding = Vec::splat(~0U) - firstLanes(lesser(kLanes, count - i));
      smallest = least(smallest, some | padding);
      largest = most(largest, some);
    }
    const u32 top = mostLane(largest);
    base = chooseBase(values, count, leastLane(smallest), top, baseBefore);
    // The padding stays zero.
    const Vec bases = Vec::splat(base);
    for (size_t i = 0; i < count; i += kLanes) (most(Vec::load(values + i), bases) - bases).store(values + i);
    survey.take(values, count, top - base);
  }
};

}  // namespace lanepack::LANEPACK_ISA
