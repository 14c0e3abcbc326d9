// A short block: up to 16 values in one string of bits, lowest first, each at one of two widths.
//
//   5 bits       the wide width; 31 stands for 32
//   1 bit        the base, which is taken off every value
//   1 bit        whether there is a narrow width; if so:
//     5 bits     the narrow width, below the wide one
//     n bits     which values are wide
//   the values
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/horizontal.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kMaxShort = 16;

// `values` is a padded block, and is overwritten.
LANEPACK_INLINE u8* encodeShortBlock(u32* values, size_t count, u8* out) {
  u32 positive = 0;
  for (size_t i = 0; i < kMaxShort; i += kLanes)
    positive |= lanesAbove(Vec::load(values + i), Vec::splat(0)) << i;
  const u32 base = positive == lowBits(count);

  alignas(32) u8 widths[32] = {};
  for (size_t i = 0; i < kMaxShort; i += kLanes) {
    // The padding stays zero.
    const Vec stored = most(Vec::load(values + i), Vec::splat(base)) - Vec::splat(base);
    stored.store(values + i);
    storeBitWidths(widths + i, stored);
  }
  const u32 wideCode = lesser(widestOf(values, kMaxShort), 31U), wide = wideCode + (wideCode == 31);

  // The best narrow width is that of some value. This is the bits saved, then that width.
  u32 best = 0;
  for (size_t i = 0; i < count; i++) {
    const u32 narrow = widths[i], narrowCount = count - countOnes(bytesAbove(widths, narrow));
    best = greater(best, narrowCount * (wide - narrow) << 6 | narrow);
  }
  const u32 mixed = best >> 6 > 5 + count, narrow = mixed ? best % 64 : wide;
  const u32 map = bytesAbove(widths, narrow);

  BitWriter writer(out);
  writer.put(wideCode | base << 5 | (-mixed & (1 << 6 | narrow << 7 | map << 12)),
             7 + (-mixed & (5 + count)));
  for (size_t i = 0; i < count; i++) writer.put(values[i], narrow + (-(map >> i & 1) & (wide - narrow)));
  return writer.end();
}

// Returns the bytes read.
template <class Sink>
LANEPACK_INLINE size_t decodeShortBlock(const u8* bytes, size_t count, const Sink& sink) {
  const u32 head = readOnce<u32>(bytes), mixed = -(head >> 6 & 1), base = head >> 5 & 1;
  const u32 wide = (head & 31) + ((head & 31) == 31);
  const u32 extra = (wide - (head >> 7 & 31)) & mixed, narrow = wide - extra;
  if (extra - 1 >= wide && mixed != 0) return kMalformed;
  const u32 map = head >> 12 & lowBits(count) & mixed, start = 7 + (mixed & (5 + count));

#ifdef LANEPACK_AVX512
  static constexpr Table<u32, 16> kEarlier([](size_t lane) { return lowBits(lane); });
  const Vec extras = Vec::splat(extra), narrows = Vec::splat(narrow);
  const Vec widerBefore = _mm512_popcnt_epi32(Vec::splat(map) & Vec::load(&kEarlier));
  const Vec starts =
      Vec::splat(start) + smallProducts(laneNumbers(), narrows) + smallProducts(widerBefore, extras);
  const Vec widths = _mm512_mask_add_epi32(narrows, map, narrows, extras);
  const Vec values = _mm512_andnot_si512(Vec::splat(~0U) << widths, bitsAt(bytes, starts));
  sink.clipped(count).put(values + Vec::splat(base));
#else
  u32* const out = sink.next();
  u32 total = sink.last();
  for (size_t i = 0, bit = start; i < count; i++) {
    const u32 width = narrow + (-(map >> i & 1) & extra);
    const u32 value = bitsAt(bytes, bit, width) + base;
    out[i] = Sink::kDelta ? total += value : value;
    bit += width;
  }
#endif
  return ceilDiv(start + count * narrow + countOnes(map) * extra, 8);
}

}  // namespace lanepack::LANEPACK_ISA
