// The compiler's own vectors, for code whose shuffles follow from a formula. It picks the instructions.
#pragma once

#include <utility>

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

#ifndef LANEPACK_SCALAR

using Words [[gnu::vector_size(sizeof(Vec))]] = u32;
using Longs [[gnu::vector_size(sizeof(Vec))]] = u64;

template <auto Pick, class Vector, std::size_t... Lane>
LANEPACK_INLINE Vector shuffledOver(Vector a, Vector b, std::index_sequence<Lane...> /*lanes*/) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, Pick(Lane)...);
#else
  return __builtin_shuffle(a, b, Vector{Pick(Lane)...});
#endif
}

// Lane i takes lane Pick(i) of `a` and `b`, laid end to end.
template <auto Pick, class Vector>
LANEPACK_INLINE Vector shuffled(Vector a, Vector b = Vector{}) {
  return shuffledOver<Pick>(a, b, std::make_index_sequence<sizeof a / sizeof a[0]>());
}

#endif

}  // namespace lanepack::LANEPACK_ISA
