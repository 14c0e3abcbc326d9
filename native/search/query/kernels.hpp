// The SIMD steps of scoring. Those of matching are the set operations' own, in postings/id_kernels.hpp.
#pragma once

#include "search/file/lengths.hpp"
#include "search/query/bm25.hpp"

namespace lanepack {

// The arrays that these kernels get have room for this many entries after their own.
constexpr size_t kBatchPadding = 64;

// The candidates from `first` up to `end` could be in that block of a list.
struct CandidateGroup {
  u32 block, first, end;
};

// A posting is hopeless if ratio * frequency < constant + slope * length.
struct Sieve {
  float ratio, constant, slope;
};

struct ScoreKernels {
  // Groups the candidates by block, from `block` on. Those past the last block are left out. Returns how many
  // groups there are.
  size_t (*group)(const u32* candidates, size_t count, const u8* lastIds, size_t block, size_t blocks,
                  CandidateGroup* groups);

  // Keeps the postings of one block that are not hopeless, judging by the classes of their lengths. The
  // outputs may start at or before the inputs. Returns how many.
  size_t (*sift)(const u32* documents, const u32* frequencies, size_t count, const u8* classes, Sieve sieve,
                 u32* keptDocuments, u32* keptFrequencies);

  void (*score)(const u32* documents, const u32* frequencies, size_t count, const DocumentLengths& lengths,
                const Bm25& bm25, double weight, double* scores);

  // In place. Returns how many score more than `needed`.
  size_t (*keepAbove)(u32* documents, double* scores, size_t count, double needed);
};

const ScoreKernels& scoreKernelsFor(Isa isa);

}  // namespace lanepack
