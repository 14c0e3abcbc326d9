// BP128: frames of 128 values, each at the width of its largest (section 6.3 of the paper).
//
//   control   one byte a frame: its width, 0 to 32
//   data      the frames (common/frame.hpp)
//   tail      the last count % 128 values (common/tail.hpp)
#include "codecs/common/tail.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

struct Bp128 {
  static constexpr size_t kMaxValuesPerByte = kFrame;

  static size_t maxSize(size_t count) {
    return count / kFrame * (1 + 4 * kFrame) + maxTailSize(count % kFrame);
  }

  static u8* encode(Source& source, size_t count, u8* control) {
    const size_t frames = count / kFrame;
    u8* data = control + frames;
    for (size_t frame = 0; frame < frames; frame++) {
      Block<kFrame> block;
      const u32* values = source.next(kFrame, block.values);
      const u32 width = widestOf(values, kFrame);
      control[frame] = width;
      packFrame(values, width, data);
      data += width * kWordBytes;
    }
    return encodeTail(source, count % kFrame, data);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    const size_t frames = count / kFrame;
    if (frames > in.size()) return kTruncated;
    const u8* control = in.data();
    size_t offset = frames;
    for (size_t frame = 0; frame < frames; frame++) {
      const u32 width = readOnce(control + frame);
      if (width > 32) return kMalformed;
      prefetchAhead<192>(control + offset);
      decodeFrame(in.window(offset, width * kWordBytes), width, sink);
      offset += width * kWordBytes;
    }
    return decodeTail(in, offset, count % kFrame, sink);
  }
};

}  // namespace

extern constinit const Kernel kBp128 = kernelOf<Bp128>();

}  // namespace lanepack::LANEPACK_ISA
