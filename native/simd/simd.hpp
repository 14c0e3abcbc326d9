// The vocabulary that codecs are written against. scalar.hpp and narrow.hpp are its plain statement.
//
//   Quad   four 32-bit lanes: one word of the paper's vertical layout
//   Vec    the widest register: kLanes lanes, kQuads quads
//   Bytes  the same register as bytes, with the compiler's own operators
#pragma once

#if defined(LANEPACK_AVX512)
#include "simd/avx512.hpp"
#elif defined(LANEPACK_AVX2)
#include "simd/avx2.hpp"
#else
#include "simd/narrow.hpp"
#endif

namespace lanepack::LANEPACK_ISA {

constexpr size_t kQuads = kLanes / 4;
constexpr size_t kWordBytes = 16;

#ifdef LANEPACK_SCALAR
using Bytes = u8;
#else
using Bytes [[gnu::vector_size(sizeof(Vec))]] = u8;
#endif

}  // namespace lanepack::LANEPACK_ISA
