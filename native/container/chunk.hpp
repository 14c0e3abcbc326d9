// One chunk of a container of version 1. For uint32 it is a raw list. Other types are mapped to unsigned
// numbers, whose 32-bit halves the codec stores as lists of their own, without its delta:
//
//   flags    one byte: 1 if there is a high list; 2 if there is an anchor; 4 if the numbers are zigzag
//   anchor   a varint of up to 64 bits, zigzag for a signed type
//   low      the low halves
//   high     the high halves, unless all are zero
//
// With delta, the anchor is the first value and the numbers are the gaps after it. Without, each value is
// the anchor plus its number.
#pragma once

#include <optional>

#include "container/numbers.hpp"

namespace lanepack {

// The only transforms that version 1 has: gaps, or else an anchor or zigzag. Nothing if gaps are asked for
// and the values are out of order. With gaps, the anchor is not the bias but the first value.
template <class T>
std::optional<Transform<std::make_unsigned_t<T>>> plainTransform(const T* values, size_t count, bool delta,
                                                                 Isa isa);

// Its members return what those of a Kernel do.
template <class T>
class ChunkCoder {
  using U = std::make_unsigned_t<T>;

 public:
  ChunkCoder(const Header& header, Isa isa)
      : numbers_(*header.codec, isa, header.count), isa_(isa), delta_(header.delta) {}

  [[nodiscard]] size_t maxSize(size_t count) const {
    return 1 + baseline::kMaxLongVarintBytes + numbers_.maxSize(count);
  }
  u8* encode(const T* values, size_t count, u8* out) const;
  size_t decode(std::span<const u8> bytes, size_t readable, size_t count, const Delivery<U>& delivery) const;

 private:
  Numbers<U> numbers_;
  Isa isa_;
  bool delta_;
};

template <>
class ChunkCoder<u32> {
 public:
  ChunkCoder(const Header& header, Isa isa)
      : kernel_(*header.codec->kernels[static_cast<size_t>(isa)]), delta_(header.delta) {}

  [[nodiscard]] size_t maxSize(size_t count) const { return kernel_.maxSize(count); }
  u8* encode(const u32* values, size_t count, u8* out) const {
    return kernel_.encode(values, count, delta_, out);
  }

  size_t decode(std::span<const u8> bytes, size_t readable, size_t count, const Delivery<u32>& delivery) {
    Input in(bytes.data(), bytes.size(), readable);
    if (u32* const place = delivery.placeOf(0, count)) return kernel_.decode(in, count, delta_, place);
    // No later chunk is longer.
    if (!spare_) spare_.reset(new u32[count]);
    const size_t read = kernel_.decode(in, count, delta_, spare_.get());
    if (read == bytes.size()) delivery.deliver(spare_.get(), 0, count);
    return read;
  }

 private:
  const Kernel& kernel_;
  bool delta_;
  std::unique_ptr<u32[]> spare_;
};

}  // namespace lanepack
