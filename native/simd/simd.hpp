// The vocabulary that codecs are written against. scalar.hpp and narrow.hpp are its plain statement.
//
//   Quad   four 32-bit lanes: one word of the paper's vertical layout
//   Vec    the widest register: kLanes lanes, kQuads quads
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

}  // namespace lanepack::LANEPACK_ISA
