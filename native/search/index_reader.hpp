#pragma once

#include <optional>

#include "postings/posting_list.hpp"
#include "search/checked_file.hpp"
#include "simd/bits.hpp"

namespace lanepack {

struct TermEntry {
  std::string term;
  size_t ordinal = 0, count = 0;
  bool allOnes = false;
  // If there is one posting.
  u32 document = 0, frequency = 0;
  // Otherwise, where the list is.
  u64 offset = 0, size = 0;
};

struct LongList {
  PostingList postings;
  // 16 bits for each block.
  const u8* bounds;
};

struct DocumentLengths {
  const u8* bytes;
  size_t width;

  u32 operator[](size_t document) const {
    return baseline::loadAs<u64>(bytes + document * width / 8) >> document * width % 8 &
           baseline::lowBits(width);
  }
};

// Every failure is an Error.
class IndexReader {
 public:
  // A segment has no documents of its own, and its lists may name any.
  enum class Kind : u8 { index, segment };

  IndexReader(int descriptor, std::string name, Isa isa, Kind kind = Kind::index);

  [[nodiscard]] const Footer& footer() const { return file_.footer(); }
  [[nodiscard]] size_t fileSize() const { return file_.size(); }

  // Walks the dictionary in order.
  class Terms {
   public:
    Terms(IndexReader& index, size_t block) : index_(&index), next_(block * kTermsPerBlock) {}

    // False at the end.
    bool next();
    [[nodiscard]] const TermEntry& entry() const { return entry_; }

   private:
    std::span<const u8> take(size_t length);
    u64 varint();

    IndexReader* index_;
    size_t next_;
    u64 at_ = 0;
    // From at_ on, and verified.
    std::span<const u8> ahead_;
    TermEntry entry_;
  };

  std::optional<TermEntry> find(std::string_view term);
  TermEntry entryAt(size_t ordinal);

  // Each target has room for the entry's count.
  void readList(const TermEntry& entry, u32* documents, u32* frequencies);
  LongList openLongList(const TermEntry& entry);
  // For the postings of a list, or of a block.
  void requireDocuments(std::span<const u32> ascending) const;
  void requireFrequencies(std::span<const u32> frequencies) const;

  DocumentLengths lengths();
  std::string idOf(size_t document);

  // Checks every checksum, and decodes every list and id.
  void verify();

 private:
  std::string firstTermOf(size_t block);
  u64 packedEntry(u64 section, size_t width, size_t index);

  CheckedFile file_;
  Isa isa_;
  const CodecEntry* codec_;
  std::optional<DocumentLengths> lengths_;
  // The start of each dictionary block's first term, or 0 until a search has been there.
  std::vector<u64> blockKeys_;
};

}  // namespace lanepack
