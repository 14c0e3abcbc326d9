// A codec is a struct with four members, which kernelOf turns into a Kernel:
//
//   kMaxValuesPerByte
//   size_t maxSize(size_t count)
//   u8* encode(Source& source, size_t count, u8* out)                returns the end
//   size_t decode(Input& in, size_t count, Sink<Delta> sink)         returns the bytes read
//
// encode and decode never see an empty list, which takes no bytes.
#pragma once

#include "codecs/common/sink.hpp"
#include "codecs/common/source.hpp"
#include "codecs/kernel.hpp"

namespace lanepack::LANEPACK_ISA {

template <class Format>
consteval Kernel kernelOf() {
  return {
      .maxSize = [](size_t count) -> size_t { return count == 0 ? 0 : Format::maxSize(count); },
      .maxValuesPerByte = Format::kMaxValuesPerByte,
      .encode = [](const u32* values, size_t count, bool delta, u8* out) -> u8* {
        if (count == 0) return out;
        Source source(values, delta);
        u8* end = Format::encode(source, count, out);
        return source.inOrder() ? end : nullptr;
      },
      .decode = [](Input& in, size_t count, bool delta, u32* values) -> size_t {
        if (count == 0) return 0;
        return delta ? Format::decode(in, count, Sink<true>(values))
                     : Format::decode(in, count, Sink<false>(values));
      },
  };
}

}  // namespace lanepack::LANEPACK_ISA
