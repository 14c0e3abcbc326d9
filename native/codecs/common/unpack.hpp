#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/horizontal.hpp"

namespace lanepack::LANEPACK_ISA {

// The reverse of packValues. Scribbles up to a multiple of 32 values.
#ifdef __AVX2__

LANEPACK_INLINE void unpackValues(const u8* bytes, size_t count, u32 width, u32* values) {
  Sink<false> sink(values);
  const auto as = [&]<class Lane>(Lane) LANEPACK_LAMBDA {
    const Unpacker<Lane> unpack(width);
    for (size_t i = 0; i < count; i += kPerVec<Lane>) sink.putAs<Lane>(unpack(bytes, i));
  };
  width <= 16 ? as(u16{}) : as(u32{});
}

#else

// A routine for each width, in frame.cpp.
void unpackValues(const u8* bytes, size_t count, u32 width, u32* values);

#endif

// Lets fill(values, length) decode each frame in turn, with room for a whole one. It returns whether the
// frame was valid.
template <size_t Frame, class Sink, class Fill>
LANEPACK_INLINE bool decodeFrames(size_t count, Sink& sink, Fill fill) {
  for (; count >= Frame; count -= Frame) {
    if (!fill(sink.next(), Frame)) return false;
    sink.commit(Frame);
  }
  if (count == 0) return true;
  alignas(64) u32 last[Frame];
  if (!fill(last, count)) return false;
  sink.putAll(last, count);
  return true;
}

}  // namespace lanepack::LANEPACK_ISA
