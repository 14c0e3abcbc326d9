#pragma once

#include "codecs/adaptive/any_block.hpp"
#include "codecs/adaptive/dense_blocks.hpp"
#include "codecs/adaptive/short_block.hpp"
#include "codecs/adaptive/usual_blocks.hpp"
#include "codecs/common/varint.hpp"

#ifdef LANEPACK_BYTE_SHUFFLE
#include "codecs/adaptive/piped_blocks.hpp"
#endif

namespace lanepack::LANEPACK_ISA {

// A command, the headers, the body, and the search for the end of a unary part that overruns it.
constexpr size_t kBlockWindow = 1 + kMaxLevels + kMaxBodyBytes + kMaxUnaryBytes;

// Returns the end of the command, or null.
LANEPACK_INLINE const u8* changeBase(const Opening& opening, u32& base) {
  const size_t command = opening.header(0);
  if (command == kBaseZero || command == kBaseOne) {
    base = command - kBaseZero;
    return opening.at + 1;
  }
  const Varint given = readVarint(opening.at + 1);
  base = given.value;
  return command == kBaseGiven && given.valid ? opening.at + 1 + given.size : nullptr;
}

// Decodes at least one block or command, and none that starts after `last`. Returns their end, or null.
template <class Sink>
LANEPACK_INLINE const u8* decodeSome(const u8* start, const u8* last, Progress& progress) {
  const Opening opening = progress.history.open(start);
  const size_t left = progress.left;
  if (Sink::kDelta && widthOf(opening.header(0)) == 0) {
    prefetchAhead(start);
    if (isBitmapOfIds(opening, progress)) return decodeBitmapOfIds(opening, progress);
    if (const u8* end = decodeRunsOfIds(start, last, progress); progress.left < left) return end;
  }
#ifdef LANEPACK_BYTE_SHUFFLE
  if (const Reach reach = reachOf(opening); reach != Reach::other) {
    const u8* end = start;
    if constexpr (kLanes == 16) {
      // Here a usual block's exceptions fit two registers, which is quicker still.
      if (progress.base <= 1 && isUsual<u16>(opening))
        end = decodeUsualBlocks<u16, Sink>(start, last, progress);
    } else if (progress.base <= 1 && reach == Reach::narrow) {
      end = decodePipedBlocks<Reach::narrow, Sink>(start, last, progress);
    }
    if (progress.left == left) end = decodePipedBlocks<Reach::wide, Sink>(start, last, progress);
    if (progress.left < left) return end;
  }
#endif
  if (isUsual<u32>(opening)) {
    if (const u8* end = decodeUsualBlocks<u32, Sink>(start, last, progress); progress.left < left) return end;
  }
  if (widthOf(opening.header(0)) > 32) return changeBase(opening, progress.base);

  prefetchAhead<256>(start);
  const size_t count = lesser(left, kBlock);
  u32 total = progress.last;
  const u8* end = decodeAnyBlock<Sink>(opening, count, progress.base, progress.values, total);
  progress.history.accept(opening);
  progress.values += count;
  progress.left -= count;
  progress.last = total;
  return end;
}

// Returns the bytes read.
template <class Sink>
[[gnu::noinline]] size_t decodeBlocks(Input& in, size_t count, u32* values) {
  Progress progress{values, count};
  size_t offset = 0;
  if constexpr (Sink::kDelta) {
    const Varint first = readVarint(in.window(0, 0));
    if (!first.valid) return kMalformed;
    values[0] = first.value;
    progress = {values + 1, count - 1, first.value};
    offset = first.size;
  }
  while (progress.left > kMaxShort) {
    if (offset > in.size()) return kTruncated;
    const u8* start = in.window(offset, kBlockWindow);
    const u8* end = decodeSome<Sink>(start, start + in.leeway(offset, kBlockWindow), progress);
    if (end == nullptr) return kMalformed;
    offset += end - start;
  }
  if (progress.history.repeats > 0) return kMalformed;
  if (progress.left == 0) return offset;
  const size_t read = decodeShortBlock(in.window(offset, 0), progress.left, progress.sink<Sink>());
  return read == kMalformed ? read : offset + read;
}

}  // namespace lanepack::LANEPACK_ISA
