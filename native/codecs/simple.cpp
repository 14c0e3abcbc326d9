// Simple-9, Simple-16 and Simple-8b: little-endian words of 32, 32 and 64 bits (common/simple_words.hpp).
// Each takes the first pattern that fits the next values. Zeros pad the last.
#include "codecs/common/simple_words.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

template <class Patterns>
struct Simple {
  using Words = SimpleWords<Patterns>;
  static constexpr size_t kMaxValuesPerByte = Words::kRoom / sizeof(typename Words::Word);

  // A word of 64 bits, or an escape.
  static size_t maxSize(size_t count) { return 8 * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    constexpr size_t kChunk = 2048, kRoom = Words::kRoom;
    Block<kChunk + 2 * kRoom> block;
    alignas(64) u8 widths[kChunk + 2 * kRoom + kLanes];
    for (size_t held = 0; count > 0;) {
      const size_t fresh = lesser(kChunk, count);
      source.copy(fresh, block.values + held);
      count -= fresh;
      held += fresh;
      prepareWords<kRoom>(block.values, held, widths);
      // A word may need values of the next chunk.
      const size_t decided = count > 0 ? held - kRoom : held;
      size_t at = 0;
      while (at < decided) at += Words::put(block.values + at, widths + at, out);
      if (count > 0) std::memcpy(block.values, block.values + at, 4 * kRoom);
      held -= at;
    }
    return out;
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    const bool valid = decodeInSteps<Words::kRoom>(count, sink, [&](u32* values, size_t) LANEPACK_LAMBDA {
      const u8* word = in.window(offset, 0);
      prefetchAhead(word);
      return Words::take(word, offset, values);
    });
    return valid ? offset : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kSimple9 = kernelOf<Simple<Simple9Patterns>>();
extern constinit const Kernel kSimple16 = kernelOf<Simple<Simple16Patterns>>();
extern constinit const Kernel kSimple8b = kernelOf<Simple<Simple8bPatterns>>();

}  // namespace lanepack::LANEPACK_ISA
