// What a merge reads: an inverter, a segment that one has written, or a whole index.
#pragma once

#include "search/build/index_writer.hpp"
#include "search/build/inverter.hpp"
#include "search/build/renumbering.hpp"
#include "search/file/index_reader.hpp"

namespace lanepack {

// Terms in byte order, each with its postings.
class TermSource {
 public:
  virtual ~TermSource() = default;

  // False at the end. All the postings of the term before have been copied.
  virtual bool nextTerm() = 0;
  // Moves past the term's postings below `end`, which include the next one.
  virtual void copyBelow(u32 end, ListWriter& list) = 0;

  std::string_view term;
  IndexWriter::Term life = IndexWriter::Term::fleeting;
  // Of the next posting, or kNoDocument.
  u32 document = kNoDocument;
};

// How runs are read.
struct RunOptions {
  bool hasPositions;
  // For imported lists, which may name documents that do not exist.
  const Renumbering* renumbering;
};

// A segment is each of an inverter's terms in order: a varint length, the term and its run.
Spool writeSegment(const Inverter& inverter, ScratchFile& scratch, Isa isa);

std::unique_ptr<TermSource> sourceOf(const Inverter& inverter, RunOptions options);
std::unique_ptr<TermSource> sourceOf(const Spool& segment, size_t bufferSize, RunOptions options);
std::unique_ptr<TermSource> sourceOf(const IndexReader& index, const Renumbering& renumbering,
                                     bool withPositions);

}  // namespace lanepack
