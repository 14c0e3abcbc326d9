#pragma once

#include "search/build/id_table.hpp"
#include "search/build/list_writer.hpp"
#include "search/file/length_table.hpp"

namespace lanepack {

// All of an index but its terms.
struct Outline {
  const CodecEntry& codec;
  Isa isa;
  bool hasPositions;
  std::string analyzer;
  std::optional<Totals> totals;
  LengthTable lengths;
  // One for each document, or none.
  IdTable ids;
};

// Writes one index file, a term at a time.
class IndexWriter {
 public:
  // The positions wait in `scratch`, if there is one.
  IndexWriter(int descriptor, const Outline& outline, ScratchFile* scratch);

  // It takes the postings of the next term.
  ListWriter& list() { return list_; }

  // Whether a term's bytes stay where they are until finish(). If so, a huge one need not be copied.
  enum class Term : u8 { fleeting, lasting };

  // Terms come in byte order. One with no postings is left out.
  void endTerm(std::string_view term, Term life);
  void finish();

 private:
  void putTerm(std::string_view term, Term life);
  void putEntry(const ListEntry& entry, bool isTag);
  void endBlock();
  void endSection(SectionKind kind);
  void putSection(SectionKind kind, std::span<const u8> bytes);
  void putSection(SectionKind kind, const Spool& spool);

  CheckedWriter file_;
  const Outline& outline_;
  ScratchFile* scratch_;
  Facts facts_;
  ListWriter list_;
  Spool positions_;
  std::vector<SectionEntry> table_;
  std::vector<u64> blocks_;

  // The open block: where its lists and its positions start, its entries, and the last term and lone
  // document.
  u64 listsStart_ = kOpeningBytes, positionsStart_ = 0;
  Staging entries_;
  std::string term_;
  u32 document_ = 0;
  // The endings that were not copied, and where each belongs in the entries.
  std::vector<std::pair<size_t, std::string_view>> borrowed_;
};

}  // namespace lanepack
