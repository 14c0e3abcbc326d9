#pragma once

#include "search/file/list_reader.hpp"

namespace lanepack {

// A term's positions (list_layout.hpp), which are numbered from 0 over all its documents. It holds the chunk
// that it decoded last.
class PositionReader {
 public:
  PositionReader(const IndexReader& index, const ListEntry& entry, ListReader& list);

  [[nodiscard]] u32 firstOfBlock(size_t block) const {
    return block == 0 ? 0 : baseline::readOnce<u32>(counts_ + 4 * (block - 1));
  }

  void prefetch(u32 number) const {
    if (number >= total_) return;
    const uintptr_t start = reinterpret_cast<uintptr_t>(chunks_.data()) + startOf(number / kPositionChunk);
    for (size_t i = 0; i < 3 * baseline::kCacheLine; i += baseline::kCacheLine)
      __builtin_prefetch(reinterpret_cast<const void*>(start + i));
  }

  static constexpr size_t kFew = 8;

  // Those of one document, each plus `base`. kFew sums may be read, however many there are.
  struct Positions {
    std::span<const u32> sums;
    u32 base;

    u32 operator[](size_t i) const { return sums[i] - base; }
    [[nodiscard]] size_t size() const { return sums.size(); }
  };

  // They last until the next call.
  Positions read(u32 first, u32 count) {
    const size_t place = first % kPositionChunk;
    if (u64{first} + count > total_ || count == 0)
      file_.failDamaged("a list has more positions than it says");
    if (place + count > kPositionChunk) return readAcrossChunks(first, count);
    if (first / kPositionChunk != held_) decode(first / kPositionChunk);
    return {{sums_ + place + 1, count}, sums_[place] + 1};
  }

  void requireIncreasing(Positions positions) const;

 private:
  [[nodiscard]] size_t startOf(size_t chunk) const {
    return chunk == 0 ? 0 : baseline::readOnce<u32>(ends_ + 4 * (chunk - 1));
  }
  void decode(size_t chunk);
  Positions readAcrossChunks(u32 first, u32 count);

  const CheckedFile& file_;
  const IdKernels& idKernels_;
  const Kernel* kernel_ = nullptr;
  u64 total_ = 0;
  const u8 *counts_ = nullptr, *ends_ = nullptr;
  std::span<const u8> chunks_;
  size_t held_ = ~size_t{0};
  std::vector<u32> joined_;
  // For each gap of the chunk, and for its end, the sum of those before.
  alignas(64) u32 sums_[kPositionChunk + 2 * kFew] = {};
};

}  // namespace lanepack
