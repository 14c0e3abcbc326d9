// Group-PFD: frames of 128 values whose width leaves out the widest tenth of the quadruples (section 6.2
// of the paper). Values that do not fit are exceptions.
//
//   control   two bytes a frame: its width, 0 to 32; then the number of exceptions, 0 to 12, plus 16
//             times their size code (0, 1, 2 for 1, 2, 4 bytes)
//   data      for each frame: the low bits of its values (common/frame.hpp), one byte for the position of
//             each exception, then the exceptions, whole and little-endian
//   tail      the last count % 128 values (common/tail.hpp)
#include "codecs/common/tail.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

constexpr u32 kMaxWideQuads = kFrame / 4 / 10;
constexpr u32 kMaxExceptions = 4 * kMaxWideQuads;

// The least width that at most kMaxWideQuads quadruples exceed.
LANEPACK_INLINE u32 chooseWidth(const u8* quadWidths) {
  const auto tooNarrow = [=](u32 width) { return countOnes(bytesAbove(quadWidths, width)) > kMaxWideQuads; };
  u32 coarse = 0;
  for (u32 width = 3; width < 32; width += 4) coarse += 4 * tooNarrow(width);
  return coarse + tooNarrow(coarse) + tooNarrow(coarse + 1) + tooNarrow(coarse + 2);
}

LANEPACK_INLINE u8* encodeFrame(const u32* values, u8* control, u8* out) {
  alignas(32) u8 widths[kFrame / 4];
  quadWidths(values, kFrame, widths);
  const u32 width = chooseWidth(widths);
  packFrame(values, width, out);
  out += width * kWordBytes;

  // The positions of a quadruple's exceptions, one a byte, for each mask of them.
  static constexpr Table<u32, 16> kPositions([](size_t mask) {
    u32 positions = 0;
    for (u32 lane = 4; lane-- > 0;) positions = mask >> lane & 1 ? positions << 8 | lane : positions;
    return positions;
  });
  u8 positions[kMaxExceptions + 4] = {};
  u32 count = 0, wide = bytesAbove(widths, width);
  Quad all = Quad::splat(0);
  for (u32 i = 0; i < kMaxWideQuads; i++, wide &= wide - 1) {
    const size_t first = size_t{lowestSetBit(wide | 1U << 31)} * 4;
    const Quad quad = Quad::load(values + first);
    const u32 mask = lanesAbove(quad, Quad::splat(lowBits(width))) * (wide != 0);
    storeAs<u32>(positions + count, kPositions[mask] + first * 0x01010101);
    count += countOnes(mask);
    all = all | quad;
  }
  const u32 widest = count > 0 ? orLanes(all) : 0, sizeCode = (widest > 0xff) + (widest > 0xffff);
  control[0] = width;
  control[1] = count | sizeCode << 4;
  std::memcpy(out, positions, sizeof positions);
  out += count;
  for (u32 i = 0; i < count; i += 4) {
    for (u32 k = i; k < i + 4; k++) storeAs(out + (k << sizeCode), values[positions[k]]);
  }
  return out + (count << sizeCode);
}

// Four at a time, repeating the last, so that the usual frame takes no branch that depends on `count`.
LANEPACK_INLINE bool patch(const u8* positions, u32 count, u32 sizeCode, u32* values) {
  const u32 mask = lowBits(8 << sizeCode);
  u32 seen = 0;
  for (u32 i = 0; i < count; i += 4) {
    for (u32 k = i; k < i + 4; k++) {
      const u32 exception = lesser(k, count - 1), position = positions[exception];
      values[position % kFrame] = loadAs<u32>(positions + count + (exception << sizeCode)) & mask;
      seen |= position;
    }
  }
  return seen < kFrame;
}

struct GroupPfd {
  static constexpr size_t kMaxValuesPerByte = kFrame / 2;

  static size_t maxSize(size_t count) {
    return count / kFrame * (2 + 31 * kWordBytes + size_t{5} * kMaxExceptions) + maxTailSize(count % kFrame);
  }

  static u8* encode(Source& source, size_t count, u8* control) {
    const size_t frames = count / kFrame;
    u8* data = control + 2 * frames;
    for (size_t frame = 0; frame < frames; frame++) {
      Block<kFrame> block;
      data = encodeFrame(source.next(kFrame, block.values), control + 2 * frame, data);
    }
    return encodeTail(source, count % kFrame, data);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    const size_t frames = count / kFrame;
    size_t offset = 2 * frames;
    if (offset > in.size()) return kTruncated;
    const u8* control = in.data();
    for (size_t frame = 0; frame < frames; frame++) {
      const u32 width = readOnce(control + 2 * frame), about = readOnce(control + 2 * frame + 1);
      const u32 exceptions = about % 16, sizeCode = about / 16;
      if (width > 32 || exceptions > kMaxExceptions || sizeCode > 2) return kMalformed;
      const size_t size = width * kWordBytes + exceptions + (exceptions << sizeCode);
      const u8* words = in.window(offset, size);
      prefetchAhead<192>(words);
      unpackFrame(words, width, sink.next());
      if (!patch(words + width * kWordBytes, exceptions, sizeCode, sink.next())) return kMalformed;
      sink.commit(kFrame);
      offset += size;
    }
    return decodeTail(in, offset, count % kFrame, sink);
  }
};

}  // namespace

extern constinit const Kernel kGroupPfd = kernelOf<GroupPfd>();

}  // namespace lanepack::LANEPACK_ISA
