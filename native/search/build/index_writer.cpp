#include "search/build/index_writer.hpp"

namespace lanepack {
namespace {

// A term shares no more than this with the one before, which saves keeping all of that.
constexpr size_t kHugeTerm = 65536;
constexpr size_t kSpooledBytes = size_t{1} << 20;

Facts factsOf(const Outline& outline) {
  Facts facts{};
  facts.documents = outline.lengths.size();
  facts.totalLength = outline.lengths.total();
  facts.codec = outline.codec.id;
  if (facts.totalLength > 0)
    facts.inverseMean = static_cast<double>(facts.documents) / static_cast<double>(facts.totalLength);
  if (outline.totals && outline.totals->meanLength > 0) facts.inverseMean = 1 / outline.totals->meanLength;
  return facts;
}

}  // namespace

IndexWriter::IndexWriter(int descriptor, const Outline& outline, ScratchFile* scratch)
    : file_(descriptor, outline.isa),
      outline_(outline),
      scratch_(scratch),
      facts_(factsOf(outline)),
      list_(outline.codec, outline.isa, outline.lengths.view(), facts_.inverseMean),
      positions_(outline.isa) {
  file_.put(bytesOf(kIndexSignature));
  file_.put(bytesOfRecord(kIndexVersion));
}

void IndexWriter::endTerm(std::string_view term, Term life) {
  if (list_.isEmpty()) return;
  const bool isTag = term.starts_with(kTagMark);
  const ListEntry entry = list_.finish(file_, positions_.tail());
  if (scratch_ != nullptr && positions_.memory() >= kSpooledBytes) positions_.spill(*scratch_);
  putTerm(term, life);
  putEntry(entry, isTag);
  (isTag ? facts_.tags : facts_.terms)++;
  if (!isTag) facts_.postings += entry.count;
  if ((facts_.terms + facts_.tags) % kTermsPerBlock == 0) endBlock();
}

void IndexWriter::putTerm(std::string_view term, Term life) {
  const size_t shared = std::ranges::mismatch(term, term_).in1 - term.begin(), fresh = term.size() - shared;
  TwoLengths{shared, fresh}.appendTo(entries_);
  term_ = term.substr(0, kHugeTerm);
  if (fresh >= kHugeTerm && life == Term::lasting) {
    borrowed_.emplace_back(entries_.size(), term.substr(shared));
  } else {
    entries_.append(bytesOf(term.substr(shared)));
  }
}

void IndexWriter::putEntry(const ListEntry& entry, bool isTag) {
  appendVarint(entries_, 2 * entry.count + entry.allOnes);
  if (entry.count == 1) {
    const u32 next = entry.document;
    appendVarint(entries_, next >= document_ ? 2 * u64{next - document_} : 2 * u64{document_ - next} - 1);
    document_ = next;
    if (!entry.allOnes) appendVarint(entries_, entry.frequency);
  } else {
    appendVarint(entries_, entry.list.size);
  }
  if (outline_.hasPositions && !isTag)
    appendVarint(entries_, entry.occursOnce() ? entry.position : entry.positions.size);
}

void IndexWriter::endBlock() {
  Staging head;
  appendVarint(head, file_.offset() - listsStart_);
  if (outline_.hasPositions) appendVarint(head, positionsStart_);
  facts_.listBytes += file_.offset() - listsStart_;
  blocks_.push_back(file_.offset());
  file_.put(head.bytes());
  size_t written = 0;
  for (const auto& [at, ending] : borrowed_) {
    file_.put(entries_.bytes().subspan(written, at - written));
    file_.put(bytesOf(ending));
    written = at;
  }
  file_.put(entries_.bytes().subspan(written));
  borrowed_.clear();
  listsStart_ = file_.offset();
  positionsStart_ = positions_.size();
  entries_.clear();
  term_.clear();
  document_ = 0;
}

void IndexWriter::endSection(SectionKind kind) {
  const u64 start =
      table_.empty() ? kOpeningBytes : table_.back().section.offset + table_.back().section.size;
  table_.push_back({static_cast<u32>(kind), 1, {start, file_.offset() - start}});
}

void IndexWriter::putSection(SectionKind kind, std::span<const u8> bytes) {
  file_.put(bytes);
  endSection(kind);
}

void IndexWriter::putSection(SectionKind kind, const Spool& spool) {
  Spool::Reader reader(spool, kSpooledBytes);
  for (auto some = reader.next(); !some.empty(); some = reader.next()) file_.put(some);
  endSection(kind);
}

void IndexWriter::finish() {
  if (entries_.size() > 0) endBlock();
  endSection(SectionKind::terms);
  putSection(SectionKind::termBlocks, bytesOf(blocks_));
  if (outline_.hasPositions) putSection(SectionKind::positions, positions_);
  putSection(SectionKind::lengthClasses, outline_.lengths.classes());
  putSection(SectionKind::lengthRanks, outline_.lengths.ranks());
  putSection(SectionKind::longLengths, outline_.lengths.longs());
  if (outline_.ids.size() > 0) {
    putSection(SectionKind::ids, outline_.ids.entries());
    putSection(SectionKind::idBlocks, bytesOf(outline_.ids.blocks()));
  }
  if (!outline_.analyzer.empty()) putSection(SectionKind::analyzer, bytesOf(outline_.analyzer));
  if (outline_.totals) putSection(SectionKind::totals, bytesOfRecord(*outline_.totals));
  putSection(SectionKind::facts, bytesOfRecord(facts_));
  file_.finish(table_);
}

}  // namespace lanepack
