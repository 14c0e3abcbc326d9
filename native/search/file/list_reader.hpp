#pragma once

#include "postings/id_kernels.hpp"
#include "search/file/index_reader.hpp"
#include "search/file/list_layout.hpp"

namespace lanepack {

// A term's list, as blocks in any order. It holds the one that it decoded last. A short list is one block.
class ListReader {
 public:
  ListReader(const IndexReader& index, const ListEntry& entry);
  ListReader(const ListReader&) = delete;
  ListReader& operator=(const ListReader&) = delete;

  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] size_t blocks() const { return tables_.blocks; }
  [[nodiscard]] const ListTables& tables() const { return tables_; }

  [[nodiscard]] u32 lastId(size_t block) const {
    return baseline::readOnce<u32>(tables_.lastIds + 4 * block);
  }
  // The least id that a block could hold.
  [[nodiscard]] u32 baseOf(size_t block) const { return block == 0 ? 0 : lastId(block - 1) + 1; }
  [[nodiscard]] size_t lengthOf(size_t block) const {
    return std::min(kIndexBlockSize, count_ - block * kIndexBlockSize);
  }
  [[nodiscard]] Bound boundOf(size_t block) const {
    return {tables_.dilutions[block], tables_.topFrequencies[block]};
  }

  // The first block that ends at `id` or later, or else blocks(). It is quickest just after `near`.
  [[nodiscard]] size_t findBlock(size_t near, u32 id) const;

  void prefetch(size_t block) const {
    const uintptr_t start = reinterpret_cast<uintptr_t>(tables_.data.data()) + startOf(block);
    for (size_t i = 0; i < 6 * baseline::kCacheLine; i += baseline::kCacheLine)
      __builtin_prefetch(reinterpret_cast<const void*>(start + i));
  }

  // Less the block's base, and padded as IdKernels need. Their order is not checked.
  u32* relativeIds(size_t block) {
    if (block != held_) decodeIds(block);
    return ids_;
  }
  // These are checked: they rise, and are documents of the index.
  void readIds(size_t block, u32* ids);

  // Of the block whose ids were asked for last.
  const u32* frequencies() {
    if (!hasFrequencies_) decodeFrequencies();
    return frequencies_;
  }
  // None of these is 0.
  std::span<const u32> checkedFrequencies();

 private:
  [[nodiscard]] size_t startOf(size_t strip) const {
    return strip == 0 ? 0 : baseline::readOnce<u32>(tables_.ends + 4 * (strip - 1));
  }
  [[nodiscard]] std::span<const u8> strip(size_t number) const;
  size_t decode(std::span<const u8> bytes, size_t count, bool delta, u32* values) const;
  void openShortList(const ListEntry& entry);
  void openLongList(const ListEntry& entry);
  void decodeIds(size_t block);
  void decodeFrequencies();

  const IndexReader& index_;
  const Kernel* kernel_;
  const IdKernels& idKernels_;
  size_t count_;
  bool allOnes_;
  ListTables tables_;
  // The tables of a short list, and those of version 1.
  u32 shortLastId_[CheckedFile::kOverrun / sizeof(u32)];
  std::vector<u32> convertedTables_;

  size_t held_ = ~size_t{0};
  bool hasFrequencies_ = false;
  std::span<const u8> afterIds_;
  alignas(64) u32 ids_[kIndexBlockSize + 16], frequencies_[kIndexBlockSize + 32];
};

}  // namespace lanepack
