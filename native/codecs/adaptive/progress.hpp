#pragma once

#include "codecs/adaptive/layout.hpp"

namespace lanepack::LANEPACK_ISA {

// The start of a block.
struct Opening {
  const u8* at;
  u32 headers;  // One a byte. Those past the last level are arbitrary.
  u32 repeats;  // How many more blocks share them.
  bool stored;  // Whether they are at `at`, or repeated.

  [[nodiscard]] LANEPACK_INLINE size_t header(size_t level) const { return byteOf(headers, level); }
  [[nodiscard]] LANEPACK_INLINE const u8* body(size_t levels) const { return at + (stored ? levels : 0); }
};

// What the next block may repeat.
struct History {
  u32 headers = 0;
  u32 repeats = 0;

  [[nodiscard]] LANEPACK_INLINE Opening open(const u8* at) const {
    if (repeats > 0) [[unlikely]] {
      return {at, headers, repeats - 1, false};
    }
    const u32 bytes = readOnce<u32>(at), first = byteOf(bytes, 0);
    if (first > kRepeat) [[unlikely]] {
      return {at + 1, headers, first - kRepeat - 1, false};
    }
    return {at, bytes, 0, true};
  }

  LANEPACK_INLINE void accept(const Opening& opening) {
    headers = opening.headers;
    repeats = opening.repeats;
  }
};

// How far a list has been decoded. It holds no registers, because it passes through memory.
struct Progress {
  u32* values;
  size_t left;
  u32 last = 0;
  u32 base = 1;
  History history{};

  template <class Sink>
  [[nodiscard]] LANEPACK_INLINE Sink sink() const {
    return Sink(values, Vec::splat(last));
  }

  template <class Sink>
  LANEPACK_INLINE void catchUp(const Sink& sink) {
    left -= sink.next() - values;
    values = sink.next();
    last = sink.last();
  }
};

}  // namespace lanepack::LANEPACK_ISA
