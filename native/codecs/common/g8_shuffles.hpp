// The byte shuffles of G8IU and G8CU. The table is large, so it lies outside the namespaces of the
// instruction sets, which share one copy. No code here runs after compiling.
#pragma once

#include "simd/types.hpp"

namespace lanepack {

// Decoders look at the previous block's data and this one's as 16 bytes. A state is the control byte, plus
// 256 times the bytes that the previous block left unfinished, which in G8IU are none.
struct alignas(64) G8Shuffles {
  static constexpr size_t kStates = 5 * 256;

  u32 entries[kStates][8]{};

  constexpr G8Shuffles() {
    for (size_t state = 0; state < kStates; state++) {
      for (u32& entry : entries[state]) entry = 0x80808080;
      for (size_t byte = 0, value = 0, start = 8 - state / 256; byte < 8; byte++) {
        if ((state >> byte & 1) != 0) continue;
        const size_t end = 9 + byte;
        const u32 present = end - start >= 4 ? ~0U : (1U << 8 * (end - start)) - 1;
        entries[state][value++] = ((start * 0x01010101 + 0x03020100) & present) | (0x80808080 & ~present);
        start = end;
      }
    }
  }
};

inline constexpr G8Shuffles kG8Shuffles;

}  // namespace lanepack
