// Cascade: pages of 4,096 values, whose exceptions fall through a chain of ever shorter lists.
//
//   under 128 values   as adaptive codes them
//   otherwise          with delta, the first value as a varint, since it is unlike the gaps; then pages
//                      (cascade/layout.hpp), of which the last is shorter
//
// Adaptive has such a chain in each block, and has to keep it short to be fast. Here a whole page shares one,
// so each link is a long loop with no branch.
#include "codecs/cascade/decoder.hpp"
#include "codecs/cascade/encoder.hpp"

namespace lanepack::LANEPACK_ISA {

extern const Kernel kAdaptive;

namespace {

struct Pages {
  // A page whose values are all 0 or all 1.
  static constexpr size_t kMaxValuesPerByte = cascade::kPage;

  static size_t maxSize(size_t count) {
    return 1 + ceilDiv(count, cascade::kPage) * cascade::kMaxPageOverhead + ceilDiv(count, cascade::kBlock) +
           4 * count;
  }

  static u8* encode(Source& source, size_t count, u8* out) {
    return cascade::encodePages(source, count, out);
  }

  template <class Sink>
  LANEPACK_INLINE static size_t decode(Input& in, size_t count, Sink sink) {
    return cascade::decodePages<Sink>(in, count, sink.next());
  }
};

constexpr size_t kMinPaged = 128;
constexpr Kernel kPages = kernelOf<Pages>();

LANEPACK_INLINE const Kernel& kernelFor(size_t count) { return count < kMinPaged ? kAdaptive : kPages; }

}  // namespace

extern constinit const Kernel kCascade{
    .maxSize = [](size_t count) { return kernelFor(count).maxSize(count); },
    .maxValuesPerByte = Pages::kMaxValuesPerByte,
    .encode = [](const u32* values, size_t count, bool delta,
                 u8* out) { return kernelFor(count).encode(values, count, delta, out); },
    .decode = [](Input& in, size_t count, bool delta,
                 u32* values) { return kernelFor(count).decode(in, count, delta, values); },
};

}  // namespace lanepack::LANEPACK_ISA
