// One chunk of the container. For uint32 it is a raw list. Other types are mapped to unsigned numbers,
// whose 32-bit halves the codec stores as lists of their own, without its delta:
//
//   flags    one byte: 1 if there is a high list; 2 if there is an anchor; 4 if the numbers are zigzag
//   anchor   a varint of up to 64 bits, zigzag for a signed type
//   low      the low halves
//   high     the high halves, unless all are zero
//
// With delta, the anchor is the first value and the numbers are the gaps after it. Without, each value is
// the anchor plus its number.
#pragma once

#include <memory>

#include "container/header.hpp"
#include "simd/bits.hpp"

namespace lanepack {

constexpr size_t kChunkValues = 65536;

// Its members are those of a Kernel.
template <class T>
class ChunkCoder {
 public:
  ChunkCoder(const Header& header, Isa isa);

  [[nodiscard]] size_t maxSize(size_t count) const;
  u8* encode(const T* values, size_t count, u8* out) const;
  size_t decode(std::span<const u8> bytes, size_t readable, size_t count, T* values) const;

 private:
  const Kernel& kernel_;
  bool delta_;
  std::unique_ptr<u32[]> halves_;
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

  size_t decode(std::span<const u8> bytes, size_t readable, size_t count, u32* values) const {
    Input in(bytes.data(), bytes.size(), readable);
    return kernel_.decode(in, count, delta_, values);
  }

 private:
  const Kernel& kernel_;
  bool delta_;
};

}  // namespace lanepack
