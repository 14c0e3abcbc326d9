#pragma once

#include <optional>

#include "postings/posting_list.hpp"
#include "search/dictionary.hpp"
#include "simd/bits.hpp"

namespace lanepack {

// A list that has blocks, with a bound on the scores of each.
struct LongList {
  PostingList postings;
  // 16 bits for each block.
  const u8* bounds;
};

// Packed horizontally. A read touches eight bytes, which CheckedFile allows.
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

  [[nodiscard]] Dictionary& dictionary() { return dictionary_; }
  // What the garbage collector is told. The system can drop mapped pages, so only the first few count.
  [[nodiscard]] size_t footprint() const { return std::min(fileSize(), size_t{8} << 20); }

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
  void readShortList(const TermEntry& entry, u32* documents, u32* frequencies);
  u64 packedEntry(u64 section, size_t width, size_t index);

  CheckedFile file_;
  Isa isa_;
  const CodecEntry* codec_;
  Dictionary dictionary_;
  std::optional<DocumentLengths> lengths_;
};

}  // namespace lanepack
