#include "search/index_reader.hpp"

#include "codecs/codec.hpp"
#include "container/envelope.hpp"
#include "postings/writer.hpp"

namespace lanepack {

using namespace baseline;

IndexReader::IndexReader(int descriptor, std::string name, Isa isa, Kind kind)
    : file_(descriptor, std::move(name), isa),
      isa_(isa),
      codec_(&requireKnownCodec(footer().codec)),
      dictionary_(file_, codec_->kernels[0]->maxValuesPerByte) {
  const Footer& own = footer();
  if (own.documents > kNoDocument || own.terms > file_.size() || own.lengthWidth > 32 ||
      own.idEndWidth > 56) {
    file_.failDamaged("its footer is out of range");
  }
  // Each document's length takes a bit at least.
  if (kind == Kind::index && own.documents > 8 * file_.size())
    file_.failDamaged("it claims more documents than it can hold");
}

void IndexReader::requireDocuments(std::span<const u32> ascending) const {
  if (ascending.back() >= footer().documents) file_.failDamaged("a list has a document that does not exist");
}

void IndexReader::requireFrequencies(std::span<const u32> frequencies) const {
  u32 zeros = 0;
  for (const u32 frequency : frequencies) zeros |= u32{frequency == 0};
  if (zeros != 0) file_.failDamaged("a list has a frequency of zero");
}

// Two bytes of bound for each block, and then a posting list. The file's checksums cover it, so it has none.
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

// A raw list of ids, and right after it one of frequencies, unless all are 1.
void IndexReader::readShortList(const TermEntry& entry, u32* documents, u32* frequencies) {
  const CodecEntry& codec = codecForList(*codec_, entry.count);
  auto rest = file_.bytes(entry.offset, entry.size);
  const auto decode = [&](bool delta, u32* values) {
    rest = rest.subspan(Codec(codec, isa_, delta).decodeInto(rest, {values, entry.count}));
  };
  decode(true, documents);
  if (!entry.allOnes) decode(false, frequencies);
  const bool ascending = idKernelsFor(isa_).rebase(documents, entry.count, 0);
  if (!rest.empty() || !ascending) file_.failDamaged("a list is too long, or out of order");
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
    readShortList(entry, documents, frequencies);
  }
  requireDocuments({documents, count});
  requireFrequencies({frequencies, count});
}

// Verified whole, so that scoring needs no checks.
DocumentLengths IndexReader::lengths() {
  if (!lengths_) {
    const size_t width = footer().lengthWidth;
    lengths_ = {file_.bytes(footer().lengths, ceilDiv(footer().documents * width, 8)).data(), width};
  }
  return *lengths_;
}

// One of the numbers that are packed horizontally from offset `section` on.
u64 IndexReader::packedEntry(u64 section, size_t width, size_t index) {
  const size_t bit = index * width, intoByte = bit % 8;
  const u8* bytes = file_.bytes(section + bit / 8, ceilDiv(intoByte + width, 8)).data();
  return readOnce<u64>(bytes) >> intoByte & ((u64{1} << width) - 1);
}

std::string IndexReader::idOf(size_t document) {
  const Footer& own = footer();
  if (own.hasIds == 0) return std::to_string(document);
  const u64 start = document == 0 ? 0 : packedEntry(own.idEnds, own.idEndWidth, document - 1);
  const u64 end = packedEntry(own.idEnds, own.idEndWidth, document);
  // An end before the start wraps to a length that no file has.
  const auto bytes = file_.bytes(own.ids + start, end - start);
  return {bytes.begin(), bytes.end()};
}

void IndexReader::verify() {
  file_.bytes(0, footer().checksums);
  lengths();
  for (size_t document = 0; footer().hasIds != 0 && document < footer().documents; document++) idOf(document);
  std::vector<u32> documents, frequencies;
  for (auto terms = dictionary_.walk(); terms.next();) {
    const TermEntry& entry = terms.entry();
    documents.resize(entry.count);
    frequencies.resize(entry.count);
    readList(entry, documents.data(), frequencies.data());
  }
}

}  // namespace lanepack
