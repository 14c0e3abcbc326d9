// The decoder's fast paths for ids at width 0, where the sums of the gaps need no prefix sum.
#pragma once

#include "codecs/adaptive/level.hpp"
#include "codecs/adaptive/progress.hpp"

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE bool isBitmapOfIds(const Opening& opening, const Progress& progress) {
  // It writes up to 64 values past the block.
  return opening.header(0) == headerOf(Kind::unary, 0) && progress.base == 1 && progress.left >= kBlock + 64;
}

// Returns the end of the block, or null.
LANEPACK_INLINE const u8* decodeBitmapOfIds(const Opening& opening, Progress& progress) {
  const u8* const bitmap = opening.body(1);
  u32* const values = progress.values;
  Vec first = Vec::splat(progress.last + 1);
  size_t found = 0, bytes = 0;
  for (; found < kBlock; bytes += 8, first = first + Vec::splat(64)) {
    if (bytes == kMaxUnaryBytes) return nullptr;
    const u64 bits = readOnce<u64>(bitmap + bytes);
    storeSetBits(values + found, bits, first);
    found += countOnes(bits);
  }
  const u32 last = readOnce<u32>(values + kBlock - 1), bits = last - progress.last;
  progress.history.accept(opening);
  progress.values += kBlock;
  progress.left -= kBlock;
  progress.last = last;
  return bitmap + lesser(bytes, ceilDiv(bits, 8));
}

// Whole blocks of evenly spaced ids with a few listed breaks. Each break lifts the ids from its position on.
// Returns where it stopped: at the first other block, or the first that starts after `last`.
LANEPACK_INLINE const u8* decodeRunsOfIds(const u8* at, const u8* last, Progress& progress) {
  constexpr size_t kRegisters = kBlock / kLanes;
  static constexpr Table<u32, 2 * kBlock> kZerosThenOnes([](size_t i) { return i < kBlock ? 0 : ~0U; });
  const Vec steps = prefixSum(Vec::splat(progress.base)), stride = Vec::splat(progress.base * kLanes);

  for (; progress.left >= kBlock && at <= last; progress.left -= kBlock, progress.values += kBlock) {
    const Opening opening = progress.history.open(at);
    const bool listed = opening.header(0) == headerOf(Kind::list, 0) && opening.header(1) <= 32;
    const u8* end = opening.body(1 + listed);
    const u64 positions = readOnce<u64>(end), lastMarks = positions & 0x80808080;
    if (listed ? lastMarks == 0 : opening.header(0) != headerOf(Kind::plain, 0)) break;

    Vec ids[kRegisters];
    ids[0] = steps + Vec::splat(progress.last);
    for (size_t i = 1; i < kRegisters; i++) ids[i] = ids[i - 1] + stride;
    u32 total = progress.base * kBlock;
    if (listed) {
      const size_t breaks = lowestSetBit(lastMarks) / 8 + 1, width = opening.header(1);
      end += breaks;
      for (size_t k = 0, next = 0; k < breaks; k++) {
        const size_t position = byteOf(positions, k) % kBlock;
        if (position < next) return at;
        next = position + 1;
        const u32 lift = bitsAt(end, k * width, width) + 1;
        for (size_t i = 0; i < kRegisters; i++) {
          ids[i] = ids[i] + (Vec::splat(lift) & Vec::load(&kZerosThenOnes[kBlock - position + i * kLanes]));
        }
        total += lift;
      }
      end += packedSize(breaks, width);
    }
    for (size_t i = 0; i < kRegisters; i++) ids[i].store(progress.values + i * kLanes);
    progress.last += total;
    progress.history.accept(opening);
    at = end;
  }
  return at;
}

}  // namespace lanepack::LANEPACK_ISA
