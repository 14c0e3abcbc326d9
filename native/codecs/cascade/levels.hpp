// Decodes the later levels of a page, from the last to the second, in 16-bit lanes.
#pragma once

#include "codecs/cascade/page.hpp"
#include "codecs/common/planes.hpp"

namespace lanepack::LANEPACK_ISA::cascade {

// A level's values, each plus 1, as the level above takes them.
struct alignas(64) Highs {
  static constexpr size_t kPlane = kPage + kMaxStep + kHalfLanes;
  u16 planes[2 * kPlane];
};

struct UnaryHighs {
  const u8* ends;

  LANEPACK_INLINE Planes next() {
    ends += kHalfLanes;
    return {countBetween(ends - kHalfLanes), Halves{}};
  }
};

// From width 16 on, the low halves are stored whole.
struct WideLows {
  AnyJoiner join;
  const u8 *halves, *rest;
  size_t stride;

  LANEPACK_INLINE Planes under(Planes highs) {
    const Planes values{asHalves(Vec::load(halves)), join(rest, highs.low)};
    halves += sizeof(Vec);
    rest += stride;
    return values;
  }
};

// Calls use(reader) for `count` lows of any width.
template <bool MayBeWide, bool OftenEmpty, class Use>
LANEPACK_INLINE void withLows(const u8* at, size_t count, u32 width, Use use) {
  if (MayBeWide && width >= 16) [[unlikely]] {
    return use(WideLows{AnyJoiner(width - 16), at, at + 2 * count, (width - 16) * kHalfLanes / 8});
  }
  withNarrowLows<OftenEmpty>(at, width, use);
}

template <bool Wide, class Source>
LANEPACK_INLINE void decodeLevel(const Level& level, Source highs, u16* out) {
  withLows<Wide, false>(level.lows, level.count, level.width, [&](auto lows) LANEPACK_LAMBDA {
    const u16* const end = out + level.count;
#pragma GCC unroll 1
    do {
#pragma GCC unroll 4
      for (size_t i = 0; i < 4; i++, out += kHalfLanes)
        storeHighs<Wide, Highs::kPlane>(lows.under(highs.next()), out);
    } while (out < end);
  });
}

// Leaves the second level in the first buffer.
template <bool Wide>
[[gnu::noinline]] void decodeLaterLevels(const Page& page, Highs (&buffers)[2]) {
  for (size_t i = page.depth; i-- > 0;) {
    const Level level = page.levels[i];
    u16* const out = buffers[i % 2].planes;
    if (level.kind == Kind::bitmap) {
      decodeLevel<Wide>(level, MappedHighs<Wide, Highs::kPlane>{level.map, buffers[1 - i % 2].planes}, out);
    } else if (level.kind == Kind::unary) {
      decodeLevel<Wide>(level, UnaryHighs{page.unaryEnds}, out);
    } else {
      decodeLevel<Wide>(level, NoHighs{}, out);
    }
  }
}

}  // namespace lanepack::LANEPACK_ISA::cascade
