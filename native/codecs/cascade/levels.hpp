// Decodes the later levels of a page, from the last to the second, in 16-bit lanes.
//
// A value that needs more than 16 bits takes a lane in each of two registers. That costs far less than 32-bit
// lanes, since both share one mask and one unpacking. Where only the low halves are used, the compiler drops
// the others.
#pragma once

#include <type_traits>

#include "codecs/cascade/page.hpp"
#include "simd/halves.hpp"

namespace lanepack::LANEPACK_ISA::cascade {

// A level's values, each plus 1, as the level above takes them.
struct alignas(64) Highs {
  static constexpr size_t kPlane = kPage + kMaxStep + kHalfLanes;
  u16 planes[2 * kPlane];
};

// Each source of high bits gives a register of them at a time.

struct NoHighs {
  LANEPACK_INLINE Planes next() { return {Halves{}, Halves{}}; }
};

template <bool Wide>
struct MappedHighs {
  const u8* map;
  const u16* values;

  LANEPACK_INLINE Planes next() {
    using Mask = std::conditional_t<kHalfLanes == 32, u32, std::conditional_t<kHalfLanes == 16, u16, u8>>;
    const size_t mask = opaque<size_t>(loadAs<Mask>(map));
    const Planes highs{expandHalves(values, mask),
                       Wide ? expandHalves(values + Highs::kPlane, mask) : Halves{}};
    map += sizeof(Mask);
    values += kLanes == 4 ? countLanes(mask) : countOnes(mask);
    return highs;
  }
};

struct UnaryHighs {
  const u8* ends;

  LANEPACK_INLINE Planes next() {
    ends += kHalfLanes;
    return {countBetween(ends - kHalfLanes), Halves{}};
  }
};

// Each reader of low bits puts them under a register of high bits.

struct NoLows {
  LANEPACK_INLINE Planes under(Planes highs) { return highs; }
};

template <class Joiner>
struct NarrowLows {
  Joiner join;
  Halves factor;
  const u8* at;
  size_t stride;

  LANEPACK_INLINE Planes under(Planes highs) {
    at += stride;
    return {join(at - stride, highs.low), highProducts(highs.low, factor) | highs.high * factor};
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

// Calls use(reader) for `count` lows of one width. A branch for width 0 pays only where that is the usual
// one.
template <bool MayBeWide, bool OftenEmpty, class Use>
LANEPACK_INLINE void withLows(const u8* at, size_t count, u32 width, Use use) {
  if (OftenEmpty && width == 0) return use(NoLows{});
  if (MayBeWide && width >= 16) [[unlikely]] {
    return use(WideLows{AnyJoiner(width - 16), at, at + 2 * count, (width - 16) * kHalfLanes / 8});
  }
  withJoiner(width, [&]<class Joiner>(Joiner join) LANEPACK_LAMBDA {
    use(NarrowLows<Joiner>{join, asHalves(Vec::splat(kHalfFactors[width])), at, width * kHalfLanes / 8});
  });
}

template <bool Wide, class Source>
LANEPACK_INLINE void decodeLevel(const Level& level, Source highs, u16* out) {
  withLows<Wide, false>(level.lows, level.count, level.width, [&](auto lows) LANEPACK_LAMBDA {
    const u16* const end = out + level.count;
#pragma GCC unroll 1
    do {
#pragma GCC unroll 4
      for (size_t i = 0; i < 4; i++, out += kHalfLanes) {
        const Planes values = lows.under(highs.next());
        const Halves low = values.low + 1;
        asVec(low).store(out);
        // A comparison gives -1, which carries into the high half.
        if constexpr (Wide)
          asVec(values.high - reinterpret_cast<Halves>(low == 0)).store(out + Highs::kPlane);
      }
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
      decodeLevel<Wide>(level, MappedHighs<Wide>{level.map, buffers[1 - i % 2].planes}, out);
    } else if (level.kind == Kind::unary) {
      decodeLevel<Wide>(level, UnaryHighs{page.unaryEnds}, out);
    } else {
      decodeLevel<Wide>(level, NoHighs{}, out);
    }
  }
}

}  // namespace lanepack::LANEPACK_ISA::cascade
