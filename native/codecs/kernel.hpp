#pragma once

#include "codecs/input.hpp"

namespace lanepack {

// What a decoder returns in place of a size. Any other size past the input's also means that it was cut.
constexpr size_t kMalformed = ~size_t{0};
constexpr size_t kTruncated = kMalformed - 1;

// One codec on one instruction set. Both directions stay in bounds even if another thread changes what
// they read: a byte that steers a memory access is read once, and checked.
struct Kernel {
  size_t (*maxSize)(size_t count);

  // No input of n bytes holds more than n * maxValuesPerByte values.
  size_t maxValuesPerByte;

  // May scribble on maxSize(count) + kSlack bytes. Returns the end of the encoded bytes, or null if
  // `delta` is set and the values are out of order.
  u8* (*encode)(const u32* values, size_t count, bool delta, u8* out);

  // Writes `count` values and no more. Returns the number of bytes read.
  size_t (*decode)(Input& in, size_t count, bool delta, u32* values);
};

}  // namespace lanepack
