// What the patched codecs need to know of a padded block of up to 128 values.
#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

// How many values are wider than each width.
struct Exceeding {
  alignas(64) u32 counts[48];

  LANEPACK_INLINE void count(const u32* values, size_t length, u32 widest) {
    alignas(64) u8 widths[128] = {};
    for (size_t i = 0; i < length; i += 4 * kLanes) {
      // Their order does not matter.
      Vec four = Vec::splat(0);
      for (u32 k = 0; k < 4; k++) four = four | bitWidths(Vec::load(values + i + k * kLanes)) << 8 * k;
      four.store(widths + i);
    }
    for (size_t i = 0; i < 48; i += kLanes) Vec::splat(0).store(counts + i);
    // Four at a time, so that the end of the loop is easier to predict.
    for (u32 first = 0; first < widest; first += 4) {
      for (u32 width = first; width < first + 4; width++) counts[width] = countAbove(widths, width);
    }
  }

  // The least width that leaves at most a tenth of `length` values out.
  [[nodiscard]] LANEPACK_INLINE u32 widthForNineTenths(size_t length) const {
    u32 width = 0;
    for (size_t i = 0; i < 32; i += kLanes)
      width += countLanes(lanesAbove(Vec::load(counts + i), Vec::splat(length / 10)));
    return width;
  }
};

// Writes the position of each value that is wider than `width`, and the bits that are left over. Returns how
// many there are. Scribbles on a Vec after each.
LANEPACK_INLINE size_t findExceptions(const u32* values, size_t count, u32 width, u32* positions,
                                      u32* highs) {
  size_t found = 0;
  for (size_t i = 0; i < count; i += kLanes) {
    const Vec some = Vec::load(values + i) >> width;
    const u32 mask = lanesAbove(some, Vec::splat(0));
    if (kLanes == 4 && mask == 0) continue;
    storeSelected(positions + found, laneNumbers() + Vec::splat(i), mask);
    storeSelected(highs + found, some, mask);
    found += countLanes(mask);
  }
  return found;
}

}  // namespace lanepack::LANEPACK_ISA
