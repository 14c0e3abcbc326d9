#include "search/file/contents.hpp"

#include "container/envelope.hpp"
#include "search/file/ids.hpp"
#include "search/file/lengths.hpp"
#include "search/file/version1.hpp"

namespace lanepack {

using namespace baseline;

namespace {

// A later release may add fields at its end.
template <class Record>
Record recordOf(const CheckedFile& file, Section section) {
  if (section.size < sizeof(Record)) file.failDamaged("a section is missing or too short");
  return loadAs<Record>(file.bytes(section).data());
}

void readTable(CheckedFile& file, Contents& contents) {
  const Trailer trailer =
      file.size() < sizeof(Trailer) ? Trailer{} : loadAs<Trailer>(file.end() - sizeof(Trailer));
  const auto ending = file.ending(u64{trailer.sections} * sizeof(SectionEntry) + sizeof trailer);
  file.findChecksums(trailer.checksums, ending.size());
  for (size_t i = 0; i < trailer.sections; i++) {
    const auto [kind, isRequired, section] = loadAs<SectionEntry>(&ending[i * sizeof(SectionEntry)]);
    if (!section || section.offset > trailer.checksums || section.size > trailer.checksums - section.offset)
      file.failDamaged("a section lies outside it");
    if (kind >= kSectionKinds) {
      if (isRequired != 0) failTooNew("index section", kind);
    } else {
      if (contents.sections[kind]) file.failDamaged("it has a section twice");
      contents.sections[kind] = section;
    }
  }
}

Contents readVersion2(CheckedFile& file) {
  Contents contents;
  readTable(file, contents);
  contents.facts = recordOf<Facts>(file, contents[SectionKind::facts]);
  contents.analyzer = textOf(file.bytes(contents[SectionKind::analyzer]));
  if (contents[SectionKind::totals]) contents.totals = recordOf<Totals>(file, contents[SectionKind::totals]);

  using enum SectionKind;
  const auto has = [&](SectionKind kind) { return static_cast<bool>(contents[kind]); };
  if (!std::ranges::all_of(std::array{terms, termBlocks, lengthClasses, lengthRanks, longLengths}, has) ||
      has(ids) != has(idBlocks))
    file.failDamaged("a section is missing");

  const u64 documents = contents.facts.documents;
  if (contents[lengthClasses].size != documents ||
      contents[lengthRanks].size != sizeof(u32) * ceilDiv(documents, kLengthsPerRank) ||
      (contents[ids] && contents[idBlocks].size != sizeof(u64) * ceilDiv(documents, kIdsPerBlock))) {
    file.failDamaged("a section does not fit the number of documents");
  }
  return contents;
}

// It keeps every score finite.
bool isSane(double mean) { return mean >= 0 && mean <= 0x1p64 && (mean == 0 || mean >= 0x1p-64); }

}  // namespace

Contents readContents(CheckedFile& file) {
  Contents contents = file.version() == 1 ? version1::readContents(file) : readVersion2(file);
  const Facts& facts = contents.facts;
  if (facts.documents > kNoDocument || facts.terms > file.size() || facts.tags > file.size() ||
      !isSane(facts.inverseMean) ||
      (contents.totals &&
       (contents.totals->documents < facts.documents || !isSane(contents.totals->meanLength)))) {
    file.failDamaged("its footer is out of range");
  }
  return contents;
}

}  // namespace lanepack
