// An index file.
//
//   opening     0x89, "LPX" and the version
//   terms       in byte order, 32 to a block: their lists, then the block of the dictionary
//   blocks      where each block of the dictionary starts, in 64 bits
//   lengths     of the documents, packed horizontally
//   id ends     where each of the users' ids ends, packed horizontally
//   ids         their UTF-8 bytes
//   checksums   a CRC-32C for each 16 KiB of all that comes before
//   footer      Footer, and its CRC-32C
//
// A block of the dictionary opens with the size of its lists, as a varint. Then, for each term:
//
//   a byte      16 times the bytes shared with the term before, plus the bytes that follow;
//               for either, 15 says that a varint adds to it
//   those bytes
//   varint      2 times the number of postings, plus 1 if every frequency is 1
//   varints     for one posting, its id and, unless it is 1, its frequency; otherwise the size of the list
//
// A list of under 128 postings is a raw list of ids, with delta, and one of frequencies unless all are 1. A
// longer one is a bound for each block (bm25.hpp), then a posting list without a checksum.
#pragma once

#include <string_view>

#include "simd/types.hpp"

namespace lanepack {

constexpr std::string_view kIndexSignature = "\x89LPX";
constexpr u8 kIndexVersion = 1;
constexpr size_t kOpeningBytes = 5;

constexpr size_t kTermsPerBlock = 32;
constexpr size_t kLongLength = 15;
constexpr size_t kLongList = 128;
constexpr size_t kIndexBlockSize = 256;
constexpr size_t kCheckedBytes = 16384;

// Document numbers lie below this, which marks the end of a list.
constexpr u32 kNoDocument = ~0U;

struct Footer {
  u64 documents, terms, postings, totalLength;
  // Where the sections start.
  u64 blocks, lengths, idEnds, ids, checksums;
  // The size of all lists, for reports.
  u64 listBytes;
  u8 codec, lengthWidth, idEndWidth;
  // If not, a document's id is its number.
  u8 hasIds;
  u32 checksum;
};
static_assert(sizeof(Footer) == 88);

}  // namespace lanepack
