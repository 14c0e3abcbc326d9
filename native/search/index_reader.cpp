#include "search/index_reader.hpp"

#include "codecs/codec.hpp"
#include "container/envelope.hpp"
#include "postings/writer.hpp"

namespace lanepack {

using namespace baseline;

namespace {

// The first eight bytes. Where keys differ, they are in the order of their terms.
u64 keyOf(std::string_view term) {
  u64 key = 0;
  term.copy(reinterpret_cast<char*>(&key), sizeof key);
  return __builtin_bswap64(key);
}

}  // namespace

IndexReader::IndexReader(int descriptor, std::string name, Isa isa, Kind kind)
    : file_(descriptor, std::move(name), isa), isa_(isa), codec_(&requireKnownCodec(footer().codec)) {
  const Footer& own = footer();
  if (own.documents > kNoDocument || own.terms > file_.size() || own.lengthWidth > 32 ||
      own.idEndWidth > 56) {
    file_.failDamaged("its footer is out of range");
  }
  if (kind == Kind::index && own.documents > 8 * file_.size())
    file_.failDamaged("it claims more documents than it can hold");
}

std::span<const u8> IndexReader::Terms::take(size_t length) {
  if (ahead_.size() < length) {
    // To the end of a checked part, which is verified anyway.
    const u64 end = std::min<u64>(roundUp(at_ + length, kCheckedBytes), index_->footer().checksums);
    ahead_ = index_->file_.bytes(at_, std::max<u64>(length, end - at_));
  }
  const auto taken = ahead_.first(length);
  ahead_ = ahead_.subspan(length);
  at_ += length;
  return taken;
}

u64 IndexReader::Terms::varint() {
  u64 value = 0;
  for (size_t shift = 0; shift < 56; shift += 7) {
    const u64 byte = readOnce(take(1).data());
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  index_->file_.failDamaged("a number in its dictionary is too long");
}

bool IndexReader::Terms::next() {
  const Footer& footer = index_->footer();
  if (next_ >= footer.terms) return false;
  if (next_ % kTermsPerBlock == 0) {
    const u64 start = at_ =
        loadAs<u64>(index_->file_.bytes(footer.blocks + next_ / kTermsPerBlock * 8, 8).data());
    ahead_ = {};
    entry_.offset = start - varint();
    entry_.size = 0;
  }
  const size_t lengths = readOnce(take(1).data());
  const size_t shared = lengths / 16 + (lengths / 16 == kLongLength ? varint() : 0);
  const size_t fresh = lengths % 16 + (lengths % 16 == kLongLength ? varint() : 0);
  if (shared > (next_ % kTermsPerBlock == 0 ? 0 : entry_.term.size()))
    index_->file_.failDamaged("a term shares more than there is");
  const std::string_view ending(reinterpret_cast<const char*>(take(fresh).data()), fresh);
  const bool first = entry_.count == 0;
  if (!first && ending <= std::string_view(entry_.term).substr(shared))
    index_->file_.failDamaged("its terms are out of order");
  entry_.term.resize(shared);
  entry_.term += ending;

  const u64 counted = varint();
  entry_.ordinal = next_++;
  entry_.count = counted >> 1;
  entry_.allOnes = (counted & 1) != 0;
  entry_.offset += entry_.size;
  entry_.size = entry_.count == 1 ? 0 : varint();
  if (entry_.count == 1) {
    entry_.document = std::min<u64>(varint(), kNoDocument);
    entry_.frequency = entry_.allOnes ? 1 : varint();
  } else if (entry_.count == 0 || entry_.count > std::min<u64>(footer.documents, kMaxValues) ||
             entry_.size > footer.checksums ||
             entry_.count > entry_.size * index_->codec_->kernels[0]->maxValuesPerByte) {
    index_->file_.failDamaged("a list's length is out of range");
  }
  return true;
}

std::string IndexReader::firstTermOf(size_t block) {
  Terms first(*this, block);
  first.next();
  return first.entry().term;
}

std::optional<TermEntry> IndexReader::find(std::string_view term) {
  blockKeys_.resize(ceilDiv(footer().terms, kTermsPerBlock));
  const u64 key = keyOf(term);
  // The last block that starts at or before the term.
  size_t block = 0;
  for (size_t end = blockKeys_.size(); block + 1 < end;) {
    const size_t middle = (block + end) / 2;
    if (blockKeys_[middle] == 0) blockKeys_[middle] = keyOf(firstTermOf(middle));
    const u64 known = blockKeys_[middle];
    (known < key || (known == key && firstTermOf(middle) <= term) ? block : end) = middle;
  }
  for (Terms terms(*this, block); terms.next() && terms.entry().term <= term;) {
    if (terms.entry().term == term) return terms.entry();
  }
  return std::nullopt;
}

TermEntry IndexReader::entryAt(size_t ordinal) {
  Terms terms(*this, ordinal / kTermsPerBlock);
  while (terms.next()) {
    if (terms.entry().ordinal == ordinal) return terms.entry();
  }
  fail("ERR_INVALID_ARGUMENT", "the index has no term ", ordinal);
}

void IndexReader::requireDocuments(std::span<const u32> ascending) const {
  if (ascending.back() >= footer().documents) file_.failDamaged("a list has a document that does not exist");
}

void IndexReader::requireFrequencies(std::span<const u32> frequencies) const {
  u32 zeros = 0;
  for (const u32 frequency : frequencies) zeros |= u32{frequency == 0};
  if (zeros != 0) file_.failDamaged("a list has a frequency of zero");
}

LongList IndexReader::openLongList(const TermEntry& entry) {
  const auto bytes = file_.bytes(entry.offset, entry.size);
  const size_t boundBytes = std::min(2 * ceilDiv(entry.count, kIndexBlockSize), bytes.size());
  const PostingList list(bytes.subspan(boundBytes), isa_, false);
  if (list.count() != entry.count || list.blockSize() != std::min(entry.count, kIndexBlockSize) ||
      list.parts() != (entry.allOnes ? 1 : 2)) {
    file_.failDamaged("a list disagrees with the dictionary");
  }
  return {list, bytes.data()};
}

void IndexReader::readList(const TermEntry& entry, u32* documents, u32* frequencies) {
  const size_t count = entry.count;
  if (entry.allOnes) std::fill_n(frequencies, count, 1);
  if (count == 1) {
    *documents = entry.document;
    *frequencies = entry.frequency;
  } else if (count >= kLongList) {
    const PostingList list = openLongList(entry).postings;
    list.readIds(0, {documents, count});
    if (!entry.allOnes) list.readFrequencies(0, {frequencies, count});
  } else {
    const CodecEntry& codec = codecForList(*codec_, count);
    auto bytes = file_.bytes(entry.offset, entry.size);
    bytes = bytes.subspan(Codec(codec, isa_, true).decodeInto(bytes, {documents, count}));
    if (!entry.allOnes)
      bytes = bytes.subspan(Codec(codec, isa_, false).decodeInto(bytes, {frequencies, count}));
    if (!bytes.empty() || !idKernelsFor(isa_).rebase(documents, count, 0))
      file_.failDamaged("a list is too long, or out of order");
  }
  requireDocuments({documents, count});
  requireFrequencies({frequencies, count});
}

// Verified whole, so that scoring needs no checks.
DocumentLengths IndexReader::lengths() {
  if (!lengths_)
    lengths_ = {file_.bytes(footer().lengths, ceilDiv(footer().documents * footer().lengthWidth, 8)).data(),
                footer().lengthWidth};
  return *lengths_;
}

u64 IndexReader::packedEntry(u64 section, size_t width, size_t index) {
  const size_t bit = index * width;
  return readOnce<u64>(file_.bytes(section + bit / 8, ceilDiv(bit % 8 + width, 8)).data()) >> bit % 8 &
         ((u64{1} << width) - 1);
}

std::string IndexReader::idOf(size_t document) {
  const Footer& own = footer();
  if (own.hasIds == 0) return std::to_string(document);
  const u64 start = document == 0 ? 0 : packedEntry(own.idEnds, own.idEndWidth, document - 1);
  const auto bytes = file_.bytes(own.ids + start, packedEntry(own.idEnds, own.idEndWidth, document) - start);
  return {bytes.begin(), bytes.end()};
}

void IndexReader::verify() {
  file_.bytes(0, footer().checksums);
  lengths();
  for (size_t document = 0; footer().hasIds != 0 && document < footer().documents; document++) idOf(document);
  std::vector<u32> documents, frequencies;
  for (Terms terms(*this, 0); terms.next();) {
    const TermEntry& entry = terms.entry();
    documents.resize(entry.count);
    frequencies.resize(entry.count);
    readList(entry, documents.data(), frequencies.data());
  }
}

}  // namespace lanepack
