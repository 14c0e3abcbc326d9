#pragma once

#include "codecs/registry.hpp"
#include "codecs/staging.hpp"
#include "search/checked_file.hpp"
#include "search/string_table.hpp"

namespace lanepack {

struct Documents {
  std::vector<u32> lengths;
  // One for each, or none.
  StringTable ids;
};

// Writes one index file, a term at a time.
class IndexWriter {
 public:
  // Without documents it writes a segment: lists that may name any document, for a later merge.
  IndexWriter(int descriptor, const CodecEntry& codec, Isa isa, const Documents* documents);

  // Whether a term's bytes stay where they are until finish(). If so, a huge one need not be copied.
  enum class Term : u8 { fleeting, lasting };

  // Terms come in byte order, with at least one posting each.
  void put(std::string_view term, Term life, std::span<const u32> documents,
           std::span<const u32> frequencies);
  void finish();

 private:
  void putTerm(std::string_view term, Term life);
  void putList(std::span<const u32> documents, std::span<const u32> frequencies, bool allOnes);
  void putBounds(std::span<const u32> documents, std::span<const u32> frequencies);
  void endBlock();

  template <class T>
  u8 putPacked(const std::vector<T>& values);

  CheckedWriter file_;
  const CodecEntry& codec_;
  Isa isa_;
  const Documents* documents_;
  Footer footer_{};
  Staging staging_;
  std::vector<u64> blocks_;
  // The open block: where its lists start, its entries, and its last term.
  u64 listsStart_ = kOpeningBytes;
  std::string entries_, term_;
  // The endings that were not copied, and where each belongs in the entries.
  std::vector<std::pair<size_t, std::string_view>> borrowed_;
};

}  // namespace lanepack
