// Packing with a routine for each width.
#include "codecs/common/frame.hpp"

#include <utility>

#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

// With a constant width the loops unroll into shifts by immediates.

template <u32 Width>
void pack(const u32* __restrict values, u8* __restrict words) {
  Quad word = Quad::splat(0);
#pragma GCC unroll 32
  for (u32 quad = 0; quad < kFrame / 4; quad++) {
    const u32 end = quad * Width % 32 + Width;
    const Quad low = Quad::load(values + 4 * size_t{quad}) & Quad::splat(lowBits(Width));
    word = word | (end <= 32 ? low << (32 - end) : low >> (end - 32));
    if (end >= 32) {
      word.store(words + quad * Width / 32 * kWordBytes);
      word = end > 32 ? low << (64 - end) : Quad::splat(0);
    }
  }
}

template <u32 Width>
void unpack(const u8* __restrict words, u32* __restrict values) {
#pragma GCC unroll 32
  for (size_t quad = 0; quad < kFrame / 4; quad += kQuads)
    frameQuads(words, quad, Width).store(values + 4 * quad);
}

#ifndef __AVX2__

template <u32 Width>
void unpackEights(const u8* __restrict bytes, size_t count, u32* __restrict values) {
  for (size_t first = 0; first < count; first += 8, bytes += Width) {
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; i++) values[first + i] = bitsAt(bytes, i * Width, Width);
  }
}

#endif

template <class Widths>
struct ByWidth;

template <u32... Width>
struct ByWidth<std::integer_sequence<u32, Width...>> {
  static constexpr void (*kPack[])(const u32*, u8*) = {pack<Width>...};
  static constexpr void (*kUnpack[])(const u8*, u32*) = {unpack<Width>...};
#ifndef __AVX2__
  static constexpr void (*kUnpackEights[])(const u8*, size_t, u32*) = {unpackEights<Width>...};
#endif
};

using Routines = ByWidth<std::make_integer_sequence<u32, 33>>;

}  // namespace

void packFrame(const u32* values, u32 width, u8* words) { Routines::kPack[width](values, words); }

#ifndef __AVX2__
void unpackValues(const u8* bytes, size_t count, u32 width, u32* values) {
  Routines::kUnpackEights[width](bytes, count, values);
}
#endif

void unpackFrame(const u8* words, u32 width, u32* values) {
  if constexpr (kQuads == 4) {
    Sink<false> sink(values);
    decodeFrame(words, width, sink);
  } else {
    Routines::kUnpack[width](words, values);
  }
}

}  // namespace lanepack::LANEPACK_ISA
