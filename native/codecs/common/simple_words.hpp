// The words of Simple-9, Simple-16 and Simple-8b. The top four bits select a pattern of widths, and the
// values fill the rest from the lowest bit up. In a 32-bit word, a lone value of all ones is an escape: the
// real value is the next word.
#pragma once

#include "codecs/common/steps.hpp"

namespace lanepack::LANEPACK_ISA {

struct Pattern {
  struct Run {
    u8 count, width;
  } runs[3];

  [[nodiscard]] constexpr size_t count() const { return runs[0].count + runs[1].count + runs[2].count; }

  // Zero past the last value.
  [[nodiscard]] constexpr size_t width(size_t value) const {
    for (const Run& run : runs) {
      if (value < run.count) return run.width;
      value -= run.count;
    }
    return 0;
  }

  [[nodiscard]] constexpr size_t shift(size_t value) const {
    size_t bits = 0;
    for (const Run& run : runs) {
      bits += lesser<size_t>(value, run.count) * run.width;
      value -= lesser<size_t>(value, run.count);
    }
    return bits;
  }
};

struct Simple9Patterns {
  using Word = u32;
  static constexpr Pattern kAll[] = {{{{28, 1}}}, {{{14, 2}}}, {{{9, 3}}},  {{{7, 4}}}, {{{5, 5}}},
                                     {{{4, 7}}},  {{{3, 9}}},  {{{2, 14}}}, {{{1, 28}}}};
};

struct Simple16Patterns {
  using Word = u32;
  static constexpr Pattern kAll[] = {{{{28, 1}}},
                                     {{{7, 2}, {14, 1}}},
                                     {{{7, 1}, {7, 2}, {7, 1}}},
                                     {{{14, 1}, {7, 2}}},
                                     {{{14, 2}}},
                                     {{{1, 4}, {8, 3}}},
                                     {{{1, 3}, {4, 4}, {3, 3}}},
                                     {{{7, 4}}},
                                     {{{4, 5}, {2, 4}}},
                                     {{{2, 4}, {4, 5}}},
                                     {{{3, 6}, {2, 5}}},
                                     {{{2, 5}, {3, 6}}},
                                     {{{4, 7}}},
                                     {{{1, 10}, {2, 9}}},
                                     {{{2, 14}}},
                                     {{{1, 28}}}};
};

struct Simple8bPatterns {
  using Word = u64;
  static constexpr Pattern kAll[] = {{{{240, 0}}}, {{{120, 0}}}, {{{60, 1}}}, {{{30, 2}}},
                                     {{{20, 3}}},  {{{15, 4}}},  {{{12, 5}}}, {{{10, 6}}},
                                     {{{8, 7}}},   {{{7, 8}}},   {{{6, 10}}}, {{{5, 12}}},
                                     {{{4, 15}}},  {{{3, 20}}},  {{{2, 30}}}, {{{1, 60}}}};
};

template <class Patterns>
class SimpleWords {
 public:
  using Word = typename Patterns::Word;
  // The most values in a word, in whole registers.
  static constexpr size_t kRoom = roundUp(Patterns::kAll[0].count(), 16);

  // Writes a word of the first pattern that fits, and returns its number of values. Reads up to kRoom values
  // and their widths.
  LANEPACK_INLINE static size_t put(const u32* values, const u8* widths, u8*& out) {
    u32 fitting = ~0U;
    size_t seen = 0, selector = 0;
    do {
      // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): callers pad the widths.
      for (size_t i = seen; i < seen + kEager; i++) fitting &= kFitting[i][widths[i]];
      seen += kEager;
      selector = lowestSetBit(fitting);
    } while (kCounts[selector] > seen);

    Word word = Word(selector) << kDataBits;
    for (size_t first = 0; first < kCounts[selector]; first += kEager) {
      for (size_t i = first; i < first + kEager; i++) word |= values[i] * kFactors[selector][i];
    }
    if (kEscapes && values[0] >= kDataMask) [[unlikely]] {
      storeAs(out, kEscape);
      out += sizeof word;
      word = values[0];
    }
    storeAs(out, word);
    out += sizeof word;
    return kCounts[selector];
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
      const Vec shifts = Vec::load(kShifts[selector] + first);
      Vec bits = Vec::splat(static_cast<u32>(word)) >> shifts;
      if constexpr (!kEscapes) {
        // A shift by a count that has wrapped gives zero.
        const Vec high = Vec::splat(word >> 32), half = Vec::splat(32);
        bits = bits | high << (half - shifts) | high >> (shifts - half);
      }
      (bits & Vec::load(kMasks[selector] + first)).store(values + first);
    };
    size_t first = 0;
    do {
      for (size_t i = 0; i < 16; i += kLanes) fields(first + i);
      first += 16;
    } while (first < kCounts[selector]);
#else
    withConstant<kPatterns>(selector, [&](size_t constant) LANEPACK_LAMBDA {
      const size_t count = kCounts[constant];
#pragma GCC unroll 60
      for (size_t i = 0; i < count; i++) values[i] = word >> kShifts[constant][i] & kMasks[constant][i];
    });
#endif
    return kCounts[selector];
  }

 private:
  static constexpr size_t kPatterns = sizeof Patterns::kAll / sizeof(Pattern),
                          kDataBits = 8 * sizeof(Word) - 4;
  static constexpr bool kEscapes = sizeof(Word) == 4;
  static constexpr Word kDataMask = (Word{1} << kDataBits) - 1,
                        kEscape = Word(kPatterns - 1) << kDataBits | kDataMask;
  // Values are handled this many at a time, needed or not, to save branches.
  static constexpr size_t kEager = kEscapes ? 8 : 12;

  static constexpr Pattern patternOf(size_t selector) {
    return selector < kPatterns ? Patterns::kAll[selector] : Pattern{};
  }

  static constexpr Table<u8, 16> kCounts{[](size_t selector) { return patternOf(selector).count(); }};
  static constexpr Grid<u32, 16, kRoom> kShifts{
      [](size_t selector, size_t i) { return patternOf(selector).shift(i); }};
  static constexpr Grid<u32, 16, kRoom> kMasks{
      [](size_t selector, size_t i) { return lowBits(lesser<size_t>(patternOf(selector).width(i), 32)); }};
  static constexpr Grid<Word, 16, kRoom> kFactors{[](size_t selector, size_t i) {
    return kMasks[selector][i] != 0 ? Word{1} << kShifts[selector][i] : 0;
  }};

  // By position and width, a bit for each pattern that allows it. The last allows anything.
  static constexpr Grid<u16, kRoom, 33> kFitting{[](size_t i, size_t width) {
    u32 fitting = 1 << (kPatterns - 1);
    for (size_t selector = 0; selector < kPatterns; selector++) {
      fitting |= u32{i >= kCounts.entries[selector] || lowBits(width) <= kMasks.cells[selector][i]}
                 << selector;
    }
    return fitting;
  }};
};

// The widths of a padded block's values, followed by `Zeros` zeros, as are the values.
template <size_t Zeros>
LANEPACK_INLINE void prepareWords(u32* values, size_t count, u8* widths) {
  for (size_t i = 0; i < Zeros + kLanes; i += kLanes) Vec::splat(0).store(values + count + i);
  for (size_t i = 0; i < count + Zeros; i += kLanes) storeBitWidths(widths + i, Vec::load(values + i));
}

}  // namespace lanepack::LANEPACK_ISA
