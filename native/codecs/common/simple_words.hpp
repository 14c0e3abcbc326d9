// The words of Simple-9, Simple-16 and Simple-8b. The top four bits select a pattern of widths, and the
// values fill the rest from the lowest bit up. In a 32-bit word, a lone value of all ones is an escape: the
// real value is the next word.
#pragma once

#include "codecs/common/simple_patterns.hpp"
#include "codecs/common/steps.hpp"

namespace lanepack::LANEPACK_ISA {

template <class Patterns>
class SimpleWords {
 public:
  using Word = typename Patterns::Word;
  static constexpr size_t kRoom = SimpleTables<Patterns>::kRoom;

  // Writes a word of the first pattern that fits, and returns its number of values. Reads up to kRoom values
  // and their widths.
  LANEPACK_INLINE static size_t put(const u32* values, const u8* widths, u8*& out) {
    u32 fitting = ~0U;
    size_t seen = 0, selector = 0;
    do {
      // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): callers pad the widths.
      for (size_t i = seen; i < seen + kEager; i++) fitting &= kTables.fitting[i][widths[i]];
      seen += kEager;
      selector = lowestSetBit(fitting);
    } while (kTables.counts[selector] > seen);

    Word word = Word(selector) << kDataBits;
    for (size_t first = 0; first < kTables.counts[selector]; first += kEager) {
      for (size_t i = first; i < first + kEager; i++) word |= values[i] * kTables.factors[selector][i];
    }
    if (kEscapes && values[0] >= kDataMask) [[unlikely]] {
      storeAs(out, kEscape);
      out += sizeof word;
      word = values[0];
    }
    storeAs(out, word);
    out += sizeof word;
    return kTables.counts[selector];
  }

  // Reads a word, and returns its number of values, or zero if it has no pattern. Scribbles on kRoom values.
  LANEPACK_INLINE static size_t take(const u8* bytes, size_t& used, u32* values) {
    const Word word = readOnce<Word>(bytes);
    const size_t selector = word >> kDataBits;
    used += sizeof word;
    if (kEscapes && word == kEscape) [[unlikely]] {
      values[0] = loadAs<u32>(bytes + sizeof word);
      used += sizeof word;
      return 1;
    }
#ifdef __AVX2__
    const auto fields = [&](size_t first) LANEPACK_LAMBDA {
      const Vec shifts = Vec::load(kTables.shifts[selector] + first);
      Vec bits = Vec::splat(static_cast<u32>(word)) >> shifts;
      if constexpr (!kEscapes) {
        // A shift by a count that has wrapped gives zero.
        const Vec high = Vec::splat(word >> 32), half = Vec::splat(32);
        bits = bits | high << (half - shifts) | high >> (shifts - half);
      }
      (bits & Vec::load(kTables.masks[selector] + first)).store(values + first);
    };
    size_t first = 0;
    do {
      for (size_t i = 0; i < 16; i += kLanes) fields(first + i);
      first += 16;
    } while (first < kTables.counts[selector]);
#else
    withConstant<kPatterns>(selector, [&](size_t constant) LANEPACK_LAMBDA {
      const size_t count = kTables.counts[constant];
#pragma GCC unroll 60
      for (size_t i = 0; i < count; i++)
        values[i] = word >> kTables.shifts[constant][i] & kTables.masks[constant][i];
    });
#endif
    return kTables.counts[selector];
  }

 private:
  static constexpr size_t kPatterns = SimpleTables<Patterns>::kPatterns, kDataBits = 8 * sizeof(Word) - 4;
  static constexpr bool kEscapes = sizeof(Word) == 4;
  static constexpr Word kDataMask = (Word{1} << kDataBits) - 1,
                        kEscape = Word(kPatterns - 1) << kDataBits | kDataMask;
  // Values are handled this many at a time, needed or not, to save branches.
  static constexpr size_t kEager = kEscapes ? 8 : 12;

  static constexpr const SimpleTables<Patterns>& kTables = kSimpleTables<Patterns>;
};

// The widths of a padded block's values, followed by `Zeros` zeros, as are the values.
template <size_t Zeros>
LANEPACK_INLINE void prepareWords(u32* values, size_t count, u8* widths) {
  for (size_t i = 0; i < Zeros + kLanes; i += kLanes) Vec::splat(0).store(values + count + i);
  for (size_t i = 0; i < count + Zeros; i += kLanes) storeBitWidths(widths + i, Vec::load(values + i));
}

}  // namespace lanepack::LANEPACK_ISA
