#pragma once

#include "simd/packing/quad_unpacker.hpp"

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE Vec unpackAt(const u8* bytes, size_t bit, size_t width) {
  const auto lane = [=](size_t i) {
    return loadAs<u64>(bytes + (bit + i * width) / 8) >> (bit + i * width) % 8;
  };
  return Quad::of(lane) & Vec::splat(lowBits(width));
}

}  // namespace lanepack::LANEPACK_ISA
