#pragma once

#include <array>
#include <span>

#include "codecs/kernel.hpp"

namespace lanepack {

constexpr size_t kCodecIdCount = 64;

struct CodecEntry {
  u8 id;
  const char* name;
  // By instruction set. One without a kernel of its own has that of the set it falls back on.
  std::array<const Kernel*, kIsaCount> kernels;
};

std::span<const CodecEntry> allCodecs();

// Null for an id that this release does not know.
const CodecEntry* findCodec(size_t id);

}  // namespace lanepack
