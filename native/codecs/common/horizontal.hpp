// Values side by side, lowest bit first, in whole bytes.
#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t packedSize(size_t count, size_t width) { return ceilDiv(count * width, 8); }

// One value of up to 32 bits. Reads eight bytes.
LANEPACK_INLINE u32 bitsAt(const u8* bytes, size_t bit, size_t width) {
  return loadAs<u64>(bytes + bit / 8) >> bit % 8 & lowBits(width);
}

// Scribbles on eight bytes past what it has written.
class BitWriter {
 public:
  explicit BitWriter(u8* out) : out_(out) {}

  // `bits` has no more than `width` bits, which is at most 56.
  LANEPACK_INLINE void put(u64 bits, size_t width) {
    pending_ |= bits << filled_;
    storeAs(out_, pending_);
    filled_ += width;
    out_ += filled_ / 8;
    pending_ >>= filled_ & ~size_t{7};
    filled_ %= 8;
  }

  [[nodiscard]] u8* end() const { return out_ + (filled_ > 0); }

 private:
  u8* out_;
  u64 pending_ = 0;
  size_t filled_ = 0;
};

// Keeps the low `width` bits of each value, and returns the end. Unless `count` is a multiple of 8,
// zeros follow the values up to the next one. Reads whole registers.
LANEPACK_INLINE u8* packValues(const u32* values, size_t count, u32 width, u8* out) {
  if (width <= 16) {
    for (size_t i = 0; i < count; i += 2 * kLanes) packTwoVecs(values + i, width, out + i / 8 * width);
  } else if (width == 32) {
    for (size_t i = 0; i < count; i += kLanes) Vec::load(values + i).store(out + 4 * i);
  } else {
    BitWriter writer(out);
    const size_t pairs = width <= 28 ? count / 2 : 0;
    for (size_t i = 0; i < pairs; i++) {
      writer.put((values[2 * i] & lowBits(width)) | u64{values[2 * i + 1] & lowBits(width)} << width,
                 2 * width);
    }
    for (size_t i = 2 * pairs; i < count; i++) writer.put(values[i] & lowBits(width), width);
  }
  return out + packedSize(count, width);
}

}  // namespace lanepack::LANEPACK_ISA
