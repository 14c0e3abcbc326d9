// Decodes a page a value at a time, for instruction sets without 16-bit lanes. It is also the plain statement
// of what levels.hpp and blocks.hpp do.
#pragma once

#include "codecs/cascade/page.hpp"

namespace lanepack::LANEPACK_ISA::cascade {

struct Workspace {
  u32 buffers[2][kPage];
};

LANEPACK_INLINE void unpackLows(const u8* lows, size_t count, u32 width, u32* out) {
  if (width < 16) {
    for (size_t i = 0; i < count; i++) out[i] = bitsAt(lows, i * width, width);
    return;
  }
  for (size_t i = 0; i < count; i++)
    out[i] = loadAs<u16>(lows + 2 * i) | bitsAt(lows + 2 * count, i * (width - 16), width - 16) << 16;
}

// The analyser cannot see that each level has as many values as the maps before it have set bits.
// NOLINTBEGIN(clang-analyzer-core.UndefinedBinaryOperatorResult,clang-analyzer-core.uninitialized.Assign)

// Gives its exceptions to one 16-bit word of a map. Returns the highs that are left.
LANEPACK_INLINE const u32* patch(u32 word, size_t count, u32 width, const u32* highs, u32* out) {
  if (count < 16) word &= lowBits(count);
  for (; word != 0; word &= word - 1) out[lowestSetBit(word)] |= u64{*highs++} << width;
  return highs;
}

// Returns the second level's values, each plus 1.
inline const u32* decodeLaterLevels(const Page& page, Workspace& room) {
  const u32 mask = page.range == Range::wide ? ~0U : 0xffff;
  for (size_t k = page.depth; k-- > 0;) {
    const auto [kind, width, count, map, lows] = page.levels[k];
    u32* const out = room.buffers[k % 2];
    const u32* highs = room.buffers[1 - k % 2];
    unpackLows(lows, count, width, out);
    for (size_t i = 0; kind == Kind::bitmap && i < count; i += 16)
      highs = patch(readOnce<u16>(map + i / 8), count - i, width, highs, out + i);
    for (size_t i = 0; kind == Kind::unary && i < count; i++)
      out[i] |= u64{static_cast<u8>(page.unaryEnds[i + 1] - page.unaryEnds[i] - 1)} << width;
    for (size_t i = 0; i < count; i++) out[i] = (out[i] + 1) & mask;
  }
  return room.buffers[0];
}

// NOLINTEND(clang-analyzer-core.UndefinedBinaryOperatorResult,clang-analyzer-core.uninitialized.Assign)

// Returns the last value.
template <class Sink>
u32 decodePage(const Page& page, Workspace& room, u32* values, u32 last) {
  const u32* highs = decodeLaterLevels(page, room);
  const u32 base = page.base, mask = page.range == Range::narrow ? 0xffff : ~0U;
  const u8 *summaries = page.summaries, *maps = page.maps, *lows = page.lows;
  for (size_t first = 0; first < page.count; first += kBlock, values += kBlock) {
    const size_t count = lesser(kBlock, page.count - first);
    const u32 header = page.headers[first / kBlock], width = widthOf(header);
    unpackLows(lows, count, width, values);
    lows += width * kBlock / 8;

    u32 summary = kindOf(header) == Kind::bitmap ? 0xffff : 0;
    if (kindOf(header) == Kind::sparse) {
      summary = readOnce<u16>(summaries);
      summaries += 2;
    }
    for (summary &= lowBits(ceilDiv(count, 16)); summary != 0; summary &= summary - 1, maps += 2) {
      const size_t i = 16 * lowestSetBit(summary);
      highs = patch(readOnce<u16>(maps), count - i, width, highs, values + i);
    }
    for (size_t i = 0; i < count; i++) {
      const u32 value = (values[i] + base) & mask;
      values[i] = Sink::kDelta ? last += value : value;
    }
  }
  return last;
}

}  // namespace lanepack::LANEPACK_ISA::cascade
