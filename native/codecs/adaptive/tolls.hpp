// What the encoder charges for each coding that is slower to decode. A toll is in bytes: a block takes that
// coding only if it saves more. None of these numbers is part of the format. They were tuned on real posting
// lists, for the decoder's speed at a size below TurboPFor's.
#pragma once

#include "codecs/adaptive/layout.hpp"

namespace lanepack::LANEPACK_ISA {

// More than any level takes, so it rules a coding out.
constexpr u32 kNever = 1000;
// A third level takes longer to decode the more values the second has. Up to this many pay nothing extra.
constexpr u32 kFewNested = 48;

struct Tolls {
  u32 exceptions = 0;   // For a second level.
  u32 many = 0;         // For more than kFewExceptions.
  u32 list = 0;         // For listing the exceptions, where a bitmap would do.
  u32 listInRuns = 0;   // The same at width 0, where the map is much of the block.
  u32 nested = kNever;  // For a third level.
  u32 nestedEach = 0;   // And in bits, for each value of the second past kFewNested.
  u32 unary = kNever;
  u32 unaryWidths = 0;  // Unary levels are narrower than this.
};

// For adaptive-compact. Each further level costs just its header byte, as long as the format has room for it.
constexpr Tolls tollsForSize(size_t level) {
  return {.exceptions = level + 1 < kMaxLevels ? 1 : kNever,
          .nested = level + 2 < kMaxLevels ? 1 : kNever,
          .unary = 1,
          .unaryWidths = 32};
}

// For the second level of adaptive's chains, after which only a plain one may come.
constexpr Tolls kTollsForSecondLevel{.list = 2, .listInRuns = 2};

// The decoder mispredicts a change of coding, so turning to one costs more than staying with it.
struct StickyToll {
  u32 toTurn, toStay;

  [[nodiscard]] constexpr u32 given(bool usedByLastBlock) const { return usedByLastBlock ? toStay : toTurn; }
};

constexpr StickyToll kListToll{.toTurn = 9, .toStay = 1};
// Frequencies are mostly 1 and take few bytes either way, so a list has to save more there.
constexpr StickyToll kListTollInFrequencies{.toTurn = 14, .toStay = 11};
constexpr StickyToll kThirdLevelToll{.toTurn = 14, .toStay = 8};
// The only unary level that adaptive writes is the bitmap of dense ids, at width 0.
constexpr StickyToll kBitmapOfIdsToll{.toTurn = 12, .toStay = 3};
// More exceptions than two registers hold take the decoder off its fastest path.
constexpr u32 kManyExceptionsToll = 8;
constexpr u32 kBitsForEachNested = 7;

// What a block seems to hold, by its base and by whether gaps are taken.
enum class Contents : u8 { ids, frequencies, other };

// For the first level of adaptive's blocks. The last two arguments describe the block before.
constexpr Tolls tollsForSpeed(Contents contents, Kind lastKind, bool lastWasNested) {
  const bool frequencies = contents == Contents::frequencies;
  const u32 list = (frequencies ? kListTollInFrequencies : kListToll).given(lastKind == Kind::list);
  return {.many = kManyExceptionsToll,
          .list = list,
          // Runs of ids have a fast path of their own.
          .listInRuns = frequencies ? list : list / 2,
          .nested = kThirdLevelToll.given(lastWasNested),
          .nestedEach = kBitsForEachNested,
          .unary = contents == Contents::ids ? kBitmapOfIdsToll.given(lastKind == Kind::unary) : kNever,
          .unaryWidths = 1};
}

// A repeat command saves a header or two, and the decoder mispredicts it. So for speed, headers are first
// written out this many more times, as a sign that they will last. A block of zeros is nothing but its
// header, so it waits less.
constexpr size_t kPatience = 6, kPatienceForZeros = 1;

}  // namespace lanepack::LANEPACK_ISA
