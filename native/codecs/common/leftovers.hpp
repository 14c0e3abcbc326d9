// The few values after the last whole group, as varints.
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack::LANEPACK_ISA {

LANEPACK_INLINE u8* encodeLeftovers(Source& source, size_t count, u8* out) {
  for (size_t i = 0; i < count; i++) out = putVarint(out, source.nextOne());
  return out;
}

// Returns the offset after them. Passes on a failure in `offset`.
template <class Sink>
LANEPACK_INLINE size_t decodeLeftovers(Input& in, size_t offset, size_t count, Sink& sink) {
  if (offset > in.size()) return offset;
  for (size_t i = 0; i < count; i++) {
    const Varint varint = readVarint(in.window(offset, 0));
    if (!varint.valid) return kMalformed;
    sink.putOne(varint.value);
    offset += varint.size;
  }
  return offset;
}

}  // namespace lanepack::LANEPACK_ISA
