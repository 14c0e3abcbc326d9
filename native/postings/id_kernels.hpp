// The SIMD steps of reading and combining lists of ids. They stay in bounds even if the ids are not in order.
#pragma once

#include "simd/types.hpp"

namespace lanepack {

// The buffers that these kernels call padded have room for this many entries after their ids.
constexpr size_t kIdPadding = 384;

// A list that is being filtered: `kept` ids have passed into `out`, and those from `next` are to come. In
// place would be slower, because each load would wait for the store before it.
struct Candidates {
  const u32* ids;
  u32* out;
  size_t kept, next, end;
};

struct IdKernels {
  // Adds `base` to each id, and returns whether they are then strictly increasing.
  bool (*rebase)(u32* ids, size_t count, u32 base);

  // Takes the candidates up to the last id of a padded block, whose ids count from `base`, and keeps those
  // that it holds. Both lists of candidates are padded too.
  void (*keepPresent)(Candidates& candidates, u32* block, size_t count, u32 base);

  // The union of two padded lists, into a padded buffer. Returns its length.
  size_t (*merge)(const u32* a, size_t aCount, const u32* b, size_t bCount, u32* out);
};

const IdKernels& idKernelsFor(Isa isa);

}  // namespace lanepack
