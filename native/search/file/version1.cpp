#include "search/file/version1.hpp"

#include "postings/posting_list.hpp"

namespace lanepack::version1 {

using namespace baseline;

namespace {

struct Footer {
  u64 documents, terms, postings, totalLength;
  // Where the sections start.
  u64 blocks, lengths, idEnds, ids, checksums;
  u64 listBytes;
  u8 codec, lengthWidth, idEndWidth, hasIds;
  u32 checksum;
};
static_assert(sizeof(Footer) == 88);

// One of the numbers that are packed horizontally in a section.
u64 packedEntry(const CheckedFile& file, Section section, size_t width, u64 index) {
  const u64 bit = index * width, intoByte = bit % 8;
  const u8* bytes = file.bytes(section.offset + bit / 8, ceilDiv(intoByte + width, 8)).data();
  return readOnce<u64>(bytes) >> intoByte & ((u64{1} << width) - 1);
}

}  // namespace

Contents readContents(CheckedFile& file) {
  const auto footer = loadAs<Footer>(file.ending(sizeof(Footer)).data());
  file.findChecksums(footer.checksums, sizeof footer);
  if (footer.lengthWidth > 32 || footer.idEndWidth > 56) file.failDamaged("its footer is out of range");
  // Each document's length takes a bit at least.
  if (footer.documents > 8 * u64{file.size()}) file.failDamaged("it claims more documents than it can hold");

  Contents contents;
  contents.facts = {footer.documents,
                    0,
                    footer.terms,
                    footer.postings,
                    footer.totalLength,
                    footer.listBytes,
                    footer.codec,
                    footer.totalLength == 0
                        ? 0
                        : static_cast<double>(footer.documents) / static_cast<double>(footer.totalLength)};
  contents.lengthWidth = footer.lengthWidth;
  contents.idEndWidth = footer.idEndWidth;
  contents[SectionKind::terms] = {kOpeningBytes, footer.blocks - kOpeningBytes};
  contents[SectionKind::termBlocks] = {footer.blocks, footer.lengths - footer.blocks};
  contents[SectionKind::longLengths] = {footer.lengths, footer.idEnds - footer.lengths};
  contents[SectionKind::idBlocks] = {footer.idEnds, footer.ids - footer.idEnds};
  if (footer.hasIds != 0) contents[SectionKind::ids] = {footer.ids, footer.checksums - footer.ids};
  return contents;
}

void readLengths(const CheckedFile& file, const Contents& contents, LengthTable& table) {
  for (size_t document = table.size(); document < contents.facts.documents; document++)
    table.add(packedEntry(file, contents[SectionKind::longLengths], contents.lengthWidth, document));
}

void appendId(const CheckedFile& file, const Contents& contents, size_t document, Staging& out) {
  const auto endOf = [&](size_t own) {
    return packedEntry(file, contents[SectionKind::idBlocks], contents.idEndWidth, own);
  };
  const u64 start = document == 0 ? 0 : endOf(document - 1);
  // An end before the start wraps to a length that no file has.
  out.append(file.bytes(contents[SectionKind::ids].offset + start, endOf(document) - start));
}

// For each block, the high half of a float: its least dilution. Then a posting list without a checksum.
ListTables openLongList(const CheckedFile& file, const Contents& contents, const ListEntry& entry,
                        std::vector<u32>& storage) {
  const auto bytes = file.bytes(entry.list);
  const size_t blocks = ceilDiv(entry.count, kIndexBlockSize);
  const PostingList list(bytes.subspan(std::min<size_t>(2 * blocks, bytes.size())), file.isa(), false);
  if (list.count() != entry.count || list.blockSize() != std::min(entry.count, kIndexBlockSize) ||
      list.parts() != (entry.allOnes ? 1 : 2) || list.codec().id != contents.facts.codec) {
    file.failDamaged("a list disagrees with the dictionary");
  }

  storage.resize(4 * blocks + CheckedFile::kOverrun / sizeof(u32));
  u32 *const lastIds = storage.data(), *const ends = lastIds + blocks;
  u8 *const dilutions = reinterpret_cast<u8*>(ends + 2 * blocks), *const topFrequencies = dilutions + blocks;
  Bound whole;
  for (size_t block = 0; block < blocks; block++) {
    if (block > 0) lastIds[block - 1] = list.baseOf(block) - 1;
    const Bound bound =
        Bound::of(std::bit_cast<float>(u32{loadAs<u16>(&bytes[2 * block])} << 16), entry.allOnes ? 1 : ~0U);
    dilutions[block] = bound.dilution;
    topFrequencies[block] = bound.frequency;
    whole.widen(bound);
  }
  for (size_t strip = 0; strip < blocks * list.parts(); strip++) ends[strip] = list.stripStart(strip + 1);
  // The last block has no skip.
  u32 ids[kIndexBlockSize];
  const u32 base = list.readRelativeIds(blocks - 1, ids);
  lastIds[blocks - 1] = base + ids[list.lengthOf(blocks - 1) - 1];
  return {blocks,    whole,          bytesOf(storage).data(), reinterpret_cast<const u8*>(ends),
          dilutions, topFrequencies, list.strips(),           true};
}

}  // namespace lanepack::version1
