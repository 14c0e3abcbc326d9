// The SIMD steps of reading and combining lists of ids. They stay in bounds even if the ids are not in order.
#pragma once

#include "simd/types.hpp"

namespace lanepack {

// The buffers that these kernels call padded have room for this many entries after their ids.
constexpr size_t kIdPadding = 384, kMergeSlack = 32;

// A list that is being filtered: `kept` ids have passed into `out`, and those from `next` are to come. In
// place would be slower, because each load would wait for the store before it.
struct Candidates {
  const u32* ids;
  u32* out;
  size_t kept, next, end;
};

// Which candidates pass. `counted` is `present`, but writes none.
enum class Keep : u8 { present, absent, counted };

// Which ids a merge gives: those of either list, of just one, or of just the first.
enum class Merge : u8 { either, one, first };

// A stretch of the range of ids, where dense lists are combined. An id that has been decoded is marked by a
// byte, which is one store and waits for no other. Stored bitmaps go straight into the bits.
struct alignas(64) BitWindow {
  static constexpr size_t kIds = 16384, kWords = kIds / 64;

  u8 marks[kIds];
  u64 bits[kWords];
};

// What IdKernels::readBits may read past its bytes, and write past its bits.
constexpr size_t kIdBitsSlack = 192;

struct IdKernels {
  // Adds `base` to each id, and returns whether they are then strictly increasing. `out` may be `ids`.
  bool (*rebase)(const u32* ids, size_t count, u32 base, u32* out);
  bool (*isIncreasing)(const u32* ids, size_t count);

  // For each Keep. Takes the candidates up to the last id of a padded block, whose ids count from `base`.
  // Both lists of candidates are padded too.
  void (*filter[3])(Candidates& candidates, u32* block, size_t count, u32 base);

  // For the candidates from `first` to `end` that are in such a block, writes their indexes, and their places
  // in it. None lies past its last id, and it has up to 256. Both outputs are padded. Returns how many there
  // are.
  size_t (*locate)(const u32* candidates, size_t first, size_t end, u32* block, size_t count, u32 base,
                   u32* indexes, u32* places);
  // As `filter`, for a bitmap, whose bit 0 is `base`. It takes the candidates below `limit`.
  void (*filterByBits[3])(Candidates& candidates, const u64* words, u32 base, u64 limit);

  // For each Merge. The lists have to be in order, and so do the kMergeSlack ids after each, which are
  // greater than those of both or else 2^32 - 1. The output is padded. Returns its length.
  size_t (*merge[3])(const u32* a, size_t aCount, const u32* b, size_t bCount, u32* out);

  // readIdBits of codecs/adaptive/id_bits.hpp.
  bool (*readBits)(const u8* bytes, size_t size, size_t count, size_t first, size_t limit, u64* words);
  // The window starts at a multiple of its size.
  void (*mark)(BitWindow& window, const u32* ids, size_t count);
  // Moves the marks into the bits.
  void (*gatherMarks)(BitWindow& window);
  void (*addBits)(u64* target, const u64* words, size_t count);
  size_t (*countBits)(const u64* words, size_t count);
  // Writes `first` plus the number of each set bit, into a padded buffer. Returns how many.
  size_t (*listBits)(const u64* words, size_t count, u32 first, u32* out);

  // For each value, `start` plus those before it. Both arrays are padded, and may be the same.
  void (*sumsBefore)(const u32* values, size_t count, u32 start, u32* sums);
};

const IdKernels& idKernelsFor(Isa isa);

}  // namespace lanepack
