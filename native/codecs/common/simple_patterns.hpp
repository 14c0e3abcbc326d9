// The patterns of Simple-9, Simple-16 and Simple-8b, and the tables that follow from them. The tables are
// large, so they lie outside the namespaces of the instruction sets, which share one copy. No code here runs
// after compiling.
#pragma once

#include "simd/types.hpp"

namespace lanepack {

struct SimplePattern {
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
      const size_t before = value < run.count ? value : run.count;
      bits += before * run.width;
      value -= before;
    }
    return bits;
  }
};

struct Simple9Patterns {
  using Word = u32;
  static constexpr SimplePattern kAll[] = {{{{28, 1}}}, {{{14, 2}}}, {{{9, 3}}},  {{{7, 4}}}, {{{5, 5}}},
                                           {{{4, 7}}},  {{{3, 9}}},  {{{2, 14}}}, {{{1, 28}}}};
};

struct Simple16Patterns {
  using Word = u32;
  static constexpr SimplePattern kAll[] = {{{{28, 1}}},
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
  static constexpr SimplePattern kAll[] = {{{{240, 0}}}, {{{120, 0}}}, {{{60, 1}}}, {{{30, 2}}},
                                           {{{20, 3}}},  {{{15, 4}}},  {{{12, 5}}}, {{{10, 6}}},
                                           {{{8, 7}}},   {{{7, 8}}},   {{{6, 10}}}, {{{5, 12}}},
                                           {{{4, 15}}},  {{{3, 20}}},  {{{2, 30}}}, {{{1, 60}}}};
};

template <class Patterns>
struct SimpleTables {
  using Word = typename Patterns::Word;
  static constexpr size_t kPatterns = sizeof Patterns::kAll / sizeof(SimplePattern), kSelectors = 16;
  // The most values in a word, in whole registers.
  static constexpr size_t kRoom = (Patterns::kAll[0].count() + 15) / 16 * 16;

  // By selector, and then by position.
  alignas(64) u32 shifts[kSelectors][kRoom]{}, masks[kSelectors][kRoom]{};
  Word factors[kSelectors][kRoom]{};
  // By position and width, a bit for each pattern that allows it. The last allows anything.
  u16 fitting[kRoom][33]{};
  u8 counts[kSelectors]{};

  constexpr SimpleTables() {
    for (size_t selector = 0; selector < kPatterns; selector++) {
      const SimplePattern& pattern = Patterns::kAll[selector];
      counts[selector] = pattern.count();
      for (size_t i = 0; i < kRoom; i++) {
        const size_t own = pattern.width(i);
        shifts[selector][i] = pattern.shift(i);
        masks[selector][i] = static_cast<u32>((u64{1} << own) - 1);
        factors[selector][i] = own > 0 ? Word{1} << pattern.shift(i) : 0;
        const size_t widest = i >= counts[selector] || own > 32 || selector == kPatterns - 1 ? 32 : own;
        for (size_t width = 0; width <= widest; width++) fitting[i][width] |= 1 << selector;
      }
    }
  }
};

template <class Patterns>
inline constexpr SimpleTables<Patterns> kSimpleTables;

}  // namespace lanepack
