#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include "simd/types.hpp"

namespace lanepack {

// lib/memory.ts has the same figure.
constexpr size_t kMinHugeBytes = size_t{4} << 20;

// For fresh memory that is about to be filled. Faulting it in 4 KiB at a time takes many times as long as
// decoding into it. This is only a hint, so its failure means nothing.
inline void preferHugePages([[maybe_unused]] const void* start, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
  if (size < kMinHugeBytes) return;
  const auto address = reinterpret_cast<uintptr_t>(start), intoPage = address % sysconf(_SC_PAGESIZE);
  madvise(reinterpret_cast<void*>(address - intoPage), intoPage + size, MADV_HUGEPAGE);
#endif
}

}  // namespace lanepack
