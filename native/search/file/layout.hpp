// An index file of version 2. docs/formats.md has every byte, and version1.hpp reads the one before.
//
//   opening     0x89, "LPX" and the version
//   sections    end to end
//   checksums   a CRC-32C for each 16 KiB of all that comes before
//   table       a SectionEntry for each section
//   trailer     Trailer
//
// A reader passes over a section that it does not know, unless its entry says that it is required.
#pragma once

#include <string_view>

#include "simd/types.hpp"

namespace lanepack {

constexpr std::string_view kIndexSignature = "\x89LPX";
constexpr u8 kIndexVersion = 2;
constexpr size_t kOpeningBytes = 5;
constexpr size_t kCheckedBytes = 16384;

// Document numbers lie below this, which marks the end of a list.
constexpr u32 kNoDocument = ~0U;

// A tag is a term that starts with this byte. No UTF-8 has it, so tags sort last and no word can be one.
constexpr char kTagMark = '\xff';

// Stored in files: never change or reuse a number.
enum class SectionKind : u8 {
  facts,          // Facts
  terms,          // dictionary.hpp and list_reader.hpp
  termBlocks,     // where each block of the dictionary starts, in 64 bits
  positions,      // position_reader.hpp
  lengthClasses,  // lengths.hpp, as are the next two
  lengthRanks,
  longLengths,
  ids,  // ids.hpp, as is the next
  idBlocks,
  analyzer,  // its name, a slash and its version
  totals     // Totals
};
constexpr size_t kSectionKinds = 11;

struct Section {
  // From the start of the file, so 0 if it is absent.
  u64 offset = 0, size = 0;

  explicit operator bool() const { return offset != 0; }
};

struct SectionEntry {
  u32 kind, isRequired;
  Section section;
};

struct Trailer {
  // Where the checksums start.
  u64 checksums;
  u32 sections;
  // Of the table and the fields above.
  u32 checksum;
};

struct Facts {
  // The last two leave out tags.
  u64 documents, tags, terms, postings;
  u64 totalLength;
  // The size of all lists, for reports.
  u64 listBytes;
  u64 codec;
  // One over the mean length that the bounds refer to (bounds.hpp).
  double inverseMean;
};

// Of the collection that an imported index was cut from, as CIFF's header gave them.
struct Totals {
  u64 documents, lists, length;
  double meanLength;
};

static_assert(sizeof(SectionEntry) == 24 && sizeof(Trailer) == 16 && sizeof(Facts) == 64 &&
              sizeof(Totals) == 32);

}  // namespace lanepack
