// AFOR (Delbru et al. 2012) and VSEncoding (Silvestri and Venturini 2010): frames of 8, 16 or 32 values, or
// of 1 to 64, each at the width of its largest, partitioned by dynamic programming.
//
//   head      varint: the number of frames
//   control   one byte a frame (common/partition.hpp); the last frame stops at the last value
//   data      one string of bits, lowest first: the values of each frame
#include "codecs/common/areas.hpp"
#include "codecs/common/partition.hpp"
#include "codecs/common/steps.hpp"
#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

template <class Lengths>
struct VaryingFrames {
  using Own = Frames<Lengths>;
  static constexpr size_t kMaxValuesPerByte = 8;
  static constexpr bool kWholeBytes = Lengths::kSlot % 8 == 0;

  static size_t maxSize(size_t count) { return kMaxVarintBytes + ceilDiv(count, Lengths::kSlot) + 4 * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    const Areas areas(out, ceilDiv(count, Lengths::kSlot));
    u8 *control = areas.control, *data = areas.data;
    BitWriter writer(data);
    for (size_t done = 0; done < count; done += Own::kRun) {
      const size_t items = lesser(Own::kRun, count - done);
      Block<Own::kRun> block;
      source.copy(items, block.values);
      alignas(64) u8 widths[Own::kRun + 64];
      for (size_t i = 0; i < items; i += kLanes) storeBitWidths(widths + i, Vec::load(block.values + i));
      Own::template partition<1>(widths, items, [&](size_t frame, size_t first) LANEPACK_LAMBDA {
        *control++ = frame;
        const size_t length = lesser(Own::lengthOf(frame), items - first);
        if constexpr (kWholeBytes) {
          data = packValues(block.values + first, length, Own::widthOf(frame), data);
        } else {
          for (size_t i = first; i < first + length; i++) writer.put(block.values[i], Own::widthOf(frame));
        }
      });
    }
    return areas.join(control - areas.control, control, kWholeBytes ? data : writer.end());
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    const Varint head = readVarint(in.window(0, 0));
    if (!head.valid) return kMalformed;
    const size_t dataOffset = size_t{head.size} + head.value;
    if (dataOffset > in.size()) return kTruncated;
    const u8 *control = in.data() + head.size, *const end = in.data() + dataOffset;

    size_t bit = 8 * dataOffset;
    const bool valid =
        decodeInSteps<Own::kLongest>(count, sink, [&](u32* values, size_t left) LANEPACK_LAMBDA -> size_t {
          if (control == end) return 0;
          const size_t frame = readOnce(control++), length = Own::lengthOf(frame),
                       width = Own::widthOf(frame);
          const u8* bytes = in.window(bit / 8, 4 * Own::kLongest);
          prefetchAhead(bytes);
          if constexpr (kWholeBytes && kLanes == 4) {
            unpackValues(bytes, length, width, values);
          } else {
            // This many are unpacked whether the frame has them or not, which saves a branch for most frames.
            constexpr size_t kEager = kWholeBytes ? 32 : (kLanes == 4 ? 4 : 16);
            for (size_t first = 0; first == 0 || first < length; first += kEager) {
              for (size_t i = first; i < first + kEager; i += kLanes)
                unpackAt(bytes, bit % 8 + i * width, width).store(values + i);
            }
          }
          bit += lesser(length, left) * width;
          return length;
        });
    return valid && control == end ? ceilDiv(bit, 8) : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kAfor = kernelOf<VaryingFrames<AforLengths>>();
extern constinit const Kernel kVsEncoding = kernelOf<VaryingFrames<VsLengths>>();

}  // namespace lanepack::LANEPACK_ISA
