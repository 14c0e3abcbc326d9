// For the instruction sets whose widest register is a Quad, each of which has its own unpackAt.
#pragma once

namespace lanepack::LANEPACK_ISA {

// Reads values of one width that lie side by side, lowest bit first.
template <>
class Unpacker<u32> {
 public:
  explicit Unpacker(u32 width) : width_(width) {}

  // A register of them, from value `first`, which is a multiple of its length.
  LANEPACK_INLINE Vec operator()(const u8* bytes, size_t first) const {
    return unpackAt(bytes + first / 8 * width_, first % 8 * width_, width_);
  }

 private:
  size_t width_;
};

}  // namespace lanepack::LANEPACK_ISA
