// A frame: 128 values of one width, 0 to 32, in `width` words of the vertical layout. Value i lies in
// lane i % 4. Lanes fill from the top bit down, and values cross words.
#pragma once

#include "codecs/common/format.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kFrame = 128;

// Keeps the low `width` bits of each value.
void packFrame(const u32* values, u32 width, u8* words);

void unpackFrame(const u8* words, u32 width, u32* values);

template <class Sink>
LANEPACK_INLINE void decodeFrame(const u8* words, u32 width, Sink& sink) {
  if constexpr (kQuads == 4) {
#pragma GCC unroll 8
    for (size_t quad = 0; quad < kFrame / 4; quad += kQuads) sink.put(frameQuads(words, quad, width));
  } else {
    unpackFrame(words, width, sink.next());
    sink.commit(kFrame);
  }
}

}  // namespace lanepack::LANEPACK_ISA
