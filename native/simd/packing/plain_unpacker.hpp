#pragma once

namespace lanepack::LANEPACK_ISA {

// Reads values of one width that lie side by side, lowest bit first.
template <>
class Unpacker<u32> {
 public:
  explicit Unpacker(u32 width) : width_(width), mask_(Vec::splat(lowBits(width))) {}

  // A register of them, from value `first`, which is a multiple of its length.
  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    return Quad::of([&](size_t i) {
             const size_t bit = (first % 8 + i) * width_;
             return loadAs<u64>(bytes + first / 8 * width_ + bit / 8) >> bit % 8;
           }) &
           mask_;
  }

 private:
  size_t width_;
  Vec mask_;
};

}  // namespace lanepack::LANEPACK_ISA
