// Stream VByte, byte for byte as Lemire, Kurz and Rupp define it.
//
//   control   two bits for each value, the first lowest: its length in bytes, less 1
//   data      each value, little-endian, in the fewest bytes that hold it
#include "codecs/common/format.hpp"
#include "simd/byte_groups.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

struct StreamVByte {
  static constexpr size_t kMaxValuesPerByte = 1;

  static size_t maxSize(size_t count) { return ceilDiv(count, 4) + 4 * count; }

  static u8* encode(Source& source, size_t count, u8* control) {
    u8* data = control + ceilDiv(count, 4);
    forEachBlock<256>(source, count, [&](const u32* values, size_t length) {
      u8 controls[256 / 4 + kQuads];
      data = putAllGroups(values, length, controls, data);
      std::memcpy(control, controls, ceilDiv(length, 4));
      control += length / 4;
    });
    return data;
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = ceilDiv(count, 4);
    // Every value takes a byte, so whole words of control bytes can be read below.
    if (offset + count > in.size()) return kTruncated;
    const u8* control = in.data();

    constexpr size_t kRun = 64;
    for (; count >= kRun; count -= kRun) {
      const u8* data = in.window(offset, 4 * kRun);
      prefetchAhead<128>(data);
      size_t used = 0;
      for (size_t i = 0; i < kRun; i += kLanes, control += kQuads) {
        sink.put(takeGroups(data + used, readOnce<u32>(control), used));
      }
      offset += used;
    }
    while (count > 0) {
      const size_t length = lesser(count, kLanes);
      u32 controls = 0;
      for (size_t i = 0; i < kQuads; i++)
        controls |= readOnce(control + lesser(i, (length - 1) / 4)) << 8 * i;
      sink.putFirst(takeGroups(in.window(offset, 0), controls & lowBits(2 * length), offset), length);
      offset -= kLanes - length;
      control += kQuads;
      count -= length;
    }
    return offset;
  }
};

}  // namespace

extern constinit const Kernel kStreamVByte = kernelOf<StreamVByte>();

}  // namespace lanepack::LANEPACK_ISA
