#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "simd/types.hpp"

namespace lanepack {

inline double inverseMeanLength(u64 documents, u64 totalLength) {
  return totalLength == 0 ? 0 : static_cast<double>(documents) / static_cast<double>(totalLength);
}

// A term scores idf / (1 + k1 * dilution), where dilution is (1 - b + b * length / meanLength) / tf. A
// block's bound is its least dilution at b = 0.75, as the top half of a float, which rounds it down.
constexpr double kBoundB = 0.75;

inline double dilutionOf(u32 frequency, u32 length, double inverseMean) {
  return (1 - kBoundB + kBoundB * length * inverseMean) / frequency;
}
inline u16 packBound(double dilution) {
  return std::bit_cast<u32>(static_cast<float>(dilution * (1 - 0x1p-20))) >> 16;
}
inline double unpackBound(u16 bound) { return std::bit_cast<float>(u32{bound} << 16); }

class Bm25 {
 public:
  // `totalIdf` is that of the query's terms.
  Bm25(double k1, double b, double inverseMean, double totalIdf)
      : constant_(k1 * (1 - b)),
        slope_(k1 * b * inverseMean),
        boundScale_(k1 * std::min((1 - b) / (1 - kBoundB), b / kBoundB)),
        grid_(std::ldexp(2, std::ilogb(totalIdf))) {}

  static double idf(double documents, double df) { return std::log1p((documents - df + 0.5) / (df + 0.5)); }

  [[nodiscard]] double score(double idf, u32 frequency, u32 length) const {
    return onGrid(idf * (frequency / (frequency + (constant_ + slope_ * length))));
  }

  // No score of the block exceeds this, whatever k1 and b are.
  [[nodiscard]] double bound(double idf, double dilution) const {
    return onGrid(idf / (1 + boundScale_ * dilution));
  }

 private:
  // Rounds to the last bit of the largest possible sum. Sums are then exact, so every algorithm gets the same
  // score in whatever order it adds.
  [[nodiscard]] double onGrid(double score) const { return (score + grid_) - grid_; }

  double constant_, slope_, boundScale_, grid_;
};

}  // namespace lanepack
