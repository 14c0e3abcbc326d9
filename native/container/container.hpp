// The self-describing container.
//
//   header     header.hpp
//   chunks     65,536 values each (chunk.hpp), the last one fewer, encoded independently so that threads
//              can share the work; each but the last follows its length in bytes, as 32 bits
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

// T is u32, int32_t, u64 or int64_t.

// A container, up to where its checksum goes.
template <class T>
void appendUnsealed(std::span<const T> values, const CompressOptions& options, Staging& staging);

// Replaces what `staging` holds with the container.
template <class T>
void compress(std::span<const T> values, const CompressOptions& options, Staging& staging) {
  staging.clear();
  appendUnsealed(values, options, staging);
  if (options.checksum) appendChecksum(options.isa, staging);
}

// A run of chunks, which is whole ones if `more` follow. False if the header asks for delta and the values
// are out of order.
template <class T>
bool appendChunks(std::span<const T> values, const Header& header, bool more, Isa isa, Staging& staging);

// `target` has room for the header's count, and is of its type.
template <class T>
void decompress(const Chunks& chunks, Isa isa, T* target);

}  // namespace lanepack
