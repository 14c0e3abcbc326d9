// For decoders whose every step yields a varying number of values, and scribbles past them.
#pragma once

#include "codecs/common/format.hpp"

namespace lanepack::LANEPACK_ISA {

// Stands for the number of values left, where that is more than a step could yield.
constexpr size_t kPlenty = ~size_t{0};

// step(values, left) writes up to Room entries and returns how many are values; none means failure. It may
// yield more than are left. Steps go straight into the target while it has room, then into a buffer.
template <size_t Room, class Sink, class Step>
LANEPACK_INLINE bool decodeInSteps(size_t left, Sink& sink, Step step) {
  while (left > Room) {
    // Few enough that they are still in the cache when they are summed.
    const size_t enough = lesser<size_t>(left - Room, 1024);
    u32* const values = sink.next();
    size_t written = 0;
    while (written < enough) {
      const size_t yielded = step(values + written, kPlenty);
      if (yielded == 0) return false;
      written += yielded;
    }
    sink.commit(written);
    left -= written;
  }
  alignas(64) u32 rest[2 * Room + kLanes];
  for (size_t written = 0; written < left;) {
    const size_t yielded = step(rest + written, left - written);
    if (yielded == 0) return false;
    written += yielded;
  }
  sink.putAll(rest, left);
  return true;
}

// Calls action(index) with a constant below Count, which unrolls its loops: a switch.
template <size_t Count, size_t Index = 0, class Action>
LANEPACK_INLINE void withConstant(size_t index, Action action) {
  if (index == Index || Index == Count - 1) return action(Index);
  if constexpr (Index < Count - 1) withConstant<Count, Index + 1>(index, action);
}

}  // namespace lanepack::LANEPACK_ISA
