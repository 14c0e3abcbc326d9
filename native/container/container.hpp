// The self-describing container.
//
//   header     header.hpp
//   chunks     65,536 values each, the last one fewer, encoded independently so that threads can share
//              the work; each but the last follows its length in bytes, as 32 bits
//   checksum   optional: the CRC-32C of all that comes before
#pragma once

#include "codecs/staging.hpp"
#include "container/header.hpp"

namespace lanepack {

enum class DeltaMode : u8 { off, on, automatic };

struct CompressOptions {
  const CodecEntry* codec;
  Isa isa;
  DeltaMode delta;
  bool checksum;
};

// Replaces what `staging` holds with the container.
void compress(std::span<const u32> values, const CompressOptions& options, Staging& staging);

// `target` has room for the header's count.
void decompress(const Container& container, Isa isa, u32* target);

}  // namespace lanepack
