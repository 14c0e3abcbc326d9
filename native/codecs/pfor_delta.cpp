// PForDelta (Zukowski et al. 2006), with exceptions in 8, 16 or 32 bits (Zhang et al. 2008). Frames of 128
// values, the last one fewer, at a width that holds nine tenths of them. Each is:
//
//   header       one byte: the width, 0 to 32, plus 64 times 0 for no exceptions or 1, 2, 3 for exceptions of
//                1, 2, 4 bytes; if there are any, two more: their number, and the position of the first
//   slots        packed horizontally: the value, or for an exception the distance to the next, less 1
//   exceptions   whole and little-endian
//
// Where a distance does not fit its slot, a value on the way is made an exception too.
#include "codecs/common/exceptions.hpp"
#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

constexpr size_t kFrameValues = 128;

LANEPACK_INLINE u8* encodeFrame(u32* values, size_t length, u8* out) {
  const u32 widest = widestOf(values, length);
  Exceeding exceeding;
  exceeding.count(values, length, widest);
  const u32 width = exceeding.widthForNineTenths(length);
  if (width == widest) {
    *out = width;
    return packValues(values, length, width, out + 1);
  }

  u32 positions[kFrameValues + kLanes], exceptions[kFrameValues + kLanes];
  const size_t wide = findExceptions(values, length, width, positions, exceptions);
  const size_t reach = size_t{1} << width, sizeCode = (widest > 8) + (widest > 16);
  size_t count = 0;
  // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): the widest value is an exception.
  for (size_t at = positions[0], next = 1;; count++) {
    exceptions[count] = values[at];
    const size_t distance = next < wide ? lesser(positions[next] - at, reach) : 1;
    values[at] = distance - 1;
    if (next == wide) break;
    at += distance;
    next += at == positions[next];
  }
  count++;

  out[0] = width | (sizeCode + 1) << 6;
  out[1] = count;
  out[2] = positions[0];
  out = packValues(values, length, width, out + 3);
  for (size_t i = 0; i < count; i++) storeAs(out + (i << sizeCode), exceptions[i]);
  return out + (count << sizeCode);
}

struct PforDelta {
  static constexpr size_t kMaxValuesPerByte = kFrameValues;

  // Only widths under 7 force exceptions, and then every value may be one.
  static size_t maxSize(size_t count) { return 4 * ceilDiv(count, kFrameValues) + 5 * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    for (size_t done = 0; done < count; done += kFrameValues) {
      const size_t length = lesser(kFrameValues, count - done);
      Block<kFrameValues> block;
      source.copy(length, block.values);
      out = encodeFrame(block.values, length, out);
    }
    return out;
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    const bool valid =
        decodeFrames<kFrameValues>(count, sink, [&](u32* values, size_t length) LANEPACK_LAMBDA {
          const u32 header = readOnce<u32>(in.window(offset, 0)), width = header & 63;
          const size_t size = (1U << (header >> 6 & 3)) / 2, exceptions = size > 0 ? byteOf(header, 1) : 0;
          if (width > 32) return false;
          offset += size > 0 ? 3 : 1;
          const u8* slots = in.window(offset, packedSize(length, width) + exceptions * size);
          prefetchAhead<192>(slots);
          offset += packedSize(length, width) + exceptions * size;
          unpackValues(slots, length, width, values);

          const u8* stored = slots + packedSize(length, width);
          for (size_t i = 0, at = byteOf(header, 2); i < exceptions; i++) {
            if (at >= length) return false;
            const size_t distance = size_t{readOnce<u32>(values + at)} + 1;
            values[at] = loadAs<u32>(stored + i * size) & lowBits(8 * size);
            at += distance;
          }
          return true;
        });
    return valid ? offset : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kPforDelta = kernelOf<PforDelta>();

}  // namespace lanepack::LANEPACK_ISA
