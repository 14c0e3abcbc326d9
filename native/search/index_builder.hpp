#pragma once

#include <memory>

#include "search/index_reader.hpp"
#include "search/inverter.hpp"

namespace lanepack {

// Gathers documents, lists or whole indexes, and writes them as one. A failed write changes nothing.
class IndexBuilder {
 public:
  IndexBuilder(const CodecEntry& codec, Isa isa) : codec_(codec), isa_(isa) {}

  // Of the lists that are not yet in a segment.
  [[nodiscard]] size_t memory() const { return inverter_.memory(); }

  // With the ids and lengths, which stay in memory to the end.
  [[nodiscard]] size_t footprint() const {
    return memory() + documents_.ids.memory() + sizeof(u32) * documents_.lengths.capacity();
  }

  // Whether makeRoom is due (growth.hpp).
  [[nodiscard]] bool isCrowded() const;
  void makeRoom();

  // Without an id, its number serves. False, with nothing added, if the id is taken.
  bool addDocument(std::optional<std::string_view> id, u32 length);

  // These two add to the last document, and to its length. ASCII text is cut as the default tokenizer cuts
  // it. If `more` follows, the last token may go on in it.
  void addAsciiText(std::string& text, bool more);
  // Each is followed by a NUL.
  void addTokens(std::string_view tokens);

  void addList(std::string_view term, std::span<const u32> documents, std::span<const u32> frequencies);

  // Its documents follow those that are here.
  void addIndex(int descriptor, const std::string& name);

  // Moves the lists in memory to an empty file, which stays mapped.
  void writeSegment(int descriptor);
  // Replaces the segments, of which there are some, with one.
  void mergeSegments(int descriptor);
  // The lists are all in memory, or all in segments.
  void writeIndex(int descriptor) const;

 private:
  struct Part {
    std::unique_ptr<IndexReader> index;
    // Added to its document numbers.
    u32 base;
  };

  void addToken(std::string_view token);
  void merge(IndexWriter& writer) const;

  const CodecEntry& codec_;
  Isa isa_;
  Documents documents_;
  Inverter inverter_;
  std::vector<Part> parts_;
};

}  // namespace lanepack
