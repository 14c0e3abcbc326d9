// PackedBinary (Anh and Moffat 2010): frames of 512 values, the last one fewer. Each is:
//
//   width    one byte: that of its largest value, 0 to 32
//   values   packed horizontally
#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

struct PackedBinary {
  static constexpr size_t kFrameValues = 512, kMaxValuesPerByte = kFrameValues;

  static size_t maxSize(size_t count) { return ceilDiv(count, kFrameValues) + 4 * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    forEachBlock<kFrameValues>(source, count, [&](const u32* values, size_t length) {
      const u32 width = widestOf(values, length);
      *out = width;
      out = packValues(values, length, width, out + 1);
    });
    return out;
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    const bool valid =
        decodeFrames<kFrameValues>(count, sink, [&](u32* values, size_t length) LANEPACK_LAMBDA {
          const u32 width = readOnce(in.window(offset, 0));
          if (width > 32) return false;
          const u8* bytes = in.window(offset + 1, packedSize(length, width));
          prefetchAhead<512>(bytes);
          unpackValues(bytes, length, width, values);
          offset += 1 + packedSize(length, width);
          return true;
        });
    return valid ? offset : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kPackedBinary = kernelOf<PackedBinary>();

}  // namespace lanepack::LANEPACK_ISA
