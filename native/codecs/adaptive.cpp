// Adaptive: blocks of 128 values, each coded in the way that suits it.
//
//   one value          a varint
//   up to 16 values    a short block (adaptive/short_block.hpp); with delta, the first gap counts from -1,
//                      so that no gap of strictly increasing ids is zero
//   otherwise          with delta, the first value as a varint, since it is unlike the gaps; then blocks of
//                      128 (adaptive/layout.hpp), of which the last is shorter, and is a short block if it
//                      has up to 16 values
//
// adaptive and adaptive-compact differ only in what their encoders choose.
#include "codecs/adaptive/decoder.hpp"
#include "codecs/adaptive/encoder.hpp"
#include "codecs/common/leftovers.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

struct AdaptiveFormat {
  static constexpr size_t kMaxValuesPerByte = kMaxRepeats * kBlock;

  // The first value's fifth byte; then for each block, a change of base and plain packing.
  static size_t maxSize(size_t count) {
    return 1 + ceilDiv(count, kBlock) * (2 + kMaxVarintBytes) + 4 * count;
  }

  template <class Sink>
  LANEPACK_INLINE static size_t decode(Input& in, size_t count, Sink sink) {
    if (count == 1) return decodeLeftovers(in, 0, 1, sink);
    if (count > kMaxShort) return decodeBlocks<Sink>(in, count, sink.next());
    sink.skip(-1);
    return decodeShortBlock(in.window(0, 0), count, sink);
  }
};

template <Goal Aim>
struct Adaptive : AdaptiveFormat {
  LANEPACK_INLINE static u8* encode(Source& source, size_t count, u8* out) {
    if (count == 1) return encodeLeftovers(source, 1, out);
    if (count > kMaxShort) return encodeBlocks<Aim>(source, count, out);
    Block<kMaxShort> block;
    source.copy(count, block.values);
    (Vec::load(block.values) - firstLanes(source.takesGaps() ? 1 : 0)).store(block.values);
    return encodeShortBlock(block.values, count, out);
  }
};

}  // namespace

extern constinit const Kernel kAdaptive = kernelOf<Adaptive<Goal::speed>>();
extern constinit const Kernel kAdaptiveCompact = kernelOf<Adaptive<Goal::size>>();

}  // namespace lanepack::LANEPACK_ISA
