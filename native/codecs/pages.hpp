// Faulting fresh memory in, 4 KiB at a time, takes many times as long as decoding into it.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include "simd/types.hpp"

namespace lanepack {

// For memory that is about to be filled. This is only a hint, so its failure means nothing.
inline void preferHugePages([[maybe_unused]] const void* start, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kMinBytes = size_t{4} << 20;
  if (size < kMinBytes) return;
  const auto address = reinterpret_cast<uintptr_t>(start), intoPage = address % sysconf(_SC_PAGESIZE);
  madvise(reinterpret_cast<void*>(address - intoPage), intoPage + size, MADV_HUGEPAGE);
#endif
}

// The address, if it lies in the heap that glibc shrinks from the top. Otherwise 0.
inline uintptr_t heightInHeap([[maybe_unused]] const void* start) {
#ifdef __GLIBC__
  const auto address = reinterpret_cast<uintptr_t>(start);
  if (address < reinterpret_cast<uintptr_t>(sbrk(0))) return address;
#endif
  return 0;
}

}  // namespace lanepack
