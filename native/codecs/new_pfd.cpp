// NewPFD and OptPFD (Yan et al. 2009): frames of 128 values, the last one fewer. Each is:
//
//   header       two bytes: the width, 0 to 32, and the number of exceptions, which are the wider values
//   lows         `width` bits of every value, packed horizontally
//   exceptions   as one Simple-16 list: how many values lie before each, since the last; then the rest of
//                each one's bits, less 1
//
// NewPFD takes the least width that holds nine tenths of the values, OptPFD the one that takes least space.
#include "codecs/common/exceptions.hpp"
#include "codecs/common/simple_words.hpp"
#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

using Words = SimpleWords<Simple16Patterns>;

constexpr size_t kFrameValues = 128;

// Two escapes for each.
constexpr size_t maxExceptionsSize(size_t count) { return 16 * count; }

// Returns the end.
u8* putExceptions(const u32* values, size_t length, u32 width, u8* out) {
  u32 positions[1 + kFrameValues + kLanes], highs[kFrameValues + kLanes];
  positions[0] = ~0U;
  const size_t count = findExceptions(values, length, width, positions + 1, highs);

  Block<2 * kFrameValues + Words::kRoom> list;
  alignas(64) u8 widths[2 * kFrameValues + Words::kRoom + kLanes];
  const Vec one = Vec::splat(1);
  for (size_t i = 0; i < count; i += kLanes)
    (Vec::load(positions + i + 1) - Vec::load(positions + i) - one).store(list.values + i);
  for (size_t i = 0; i < count; i += kLanes) (Vec::load(highs + i) - one).store(list.values + count + i);
  prepareWords<Words::kRoom>(list.values, 2 * count, widths);
  for (size_t at = 0; at < 2 * count;) at += Words::put(list.values + at, widths + at, out);
  return out;
}

// The wider wins a tie.
LANEPACK_INLINE u32 smallestWidth(const u32* values, size_t length, u32 widest, const Exceeding& exceeding) {
  u32 best = widest;
  size_t bestSize = packedSize(length, widest), highBits = 0;
  for (u32 width = widest; width-- > 0;) {
    // An exception takes two fields of at least one bit, and all but one of its high bits.
    highBits += exceeding.counts[width + 1];
    const size_t fewestBits = exceeding.counts[width] + greater<size_t>(highBits, exceeding.counts[width]);
    if (packedSize(length, width) + 4 * ceilDiv(fewestBits, 28 + 1) >= bestSize) continue;
    u8 scratch[maxExceptionsSize(kFrameValues)];
    const size_t size = packedSize(length, width) + (putExceptions(values, length, width, scratch) - scratch);
    if (size < bestSize) {
      best = width;
      bestSize = size;
    }
  }
  return best;
}

struct PatchedFormat {
  static constexpr size_t kMaxValuesPerByte = kFrameValues / 2;

  static size_t maxSize(size_t count) {
    return 2 * ceilDiv(count, kFrameValues) + 4 * count + maxExceptionsSize(count / 10);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    const bool valid =
        decodeFrames<kFrameValues>(count, sink, [&](u32* values, size_t length) LANEPACK_LAMBDA {
          const u32 header = readOnce<u16>(in.window(offset, 0)), width = byteOf(header, 0),
                    exceptions = byteOf(header, 1);
          if (width > 32 || exceptions > length) return false;
          size_t used = packedSize(length, width);
          const u8* bytes = in.window(offset + 2, used + maxExceptionsSize(exceptions));
          prefetchAhead<192>(bytes);
          unpackValues(bytes, length, width, values);

          u32 list[2 * kFrameValues + Words::kRoom];
          for (size_t found = 0; found < 2 * size_t{exceptions};)
            found += Words::take(bytes + used, used, list + found);
          offset += 2 + used;
          for (size_t i = 0, at = 0; i < exceptions; i++, at++) {
            // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): take() stored `found` values.
            at += list[i];
            if (at >= length) return false;
            values[at] |= (u64{list[exceptions + i]} + 1) << width;
          }
          return true;
        });
    return valid ? offset : kMalformed;
  }
};

template <bool Optimal>
struct Patched : PatchedFormat {
  static u8* encode(Source& source, size_t count, u8* out) {
    for (size_t done = 0; done < count; done += kFrameValues) {
      // A copy, so that the exceptions that are counted are the ones that are written.
      const size_t length = lesser(kFrameValues, count - done);
      Block<kFrameValues> block;
      source.copy(length, block.values);
      const u32 widest = widestOf(block.values, length);
      Exceeding exceeding;
      exceeding.count(block.values, length, widest);
      const u32 width = Optimal ? smallestWidth(block.values, length, widest, exceeding)
                                : exceeding.widthForNineTenths(length);
      out[0] = width;
      out[1] = exceeding.counts[width];
      out = packValues(block.values, length, width, out + 2);
      if (width < widest) out = putExceptions(block.values, length, width, out);
    }
    return out;
  }
};

}  // namespace

extern constinit const Kernel kNewPfd = kernelOf<Patched<false>>();
extern constinit const Kernel kOptPfd = kernelOf<Patched<true>>();

}  // namespace lanepack::LANEPACK_ISA
