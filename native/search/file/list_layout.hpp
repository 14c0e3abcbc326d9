// A term's list. One of 2 to 127 postings is a raw list of ids, with delta, and then one of frequencies,
// unless all are 1. A longer one has blocks of 256, and each of its tables has an entry for each block:
//
//   bound         of the whole list, in two bytes (bounds.hpp)
//   last ids      in 32 bits
//   ends          in 32 bits, from the start of the first block
//   dilutions     the first bytes of the blocks' bounds
//   frequencies   and their second bytes
//   blocks        each a raw list of ids, with delta, counted from the id after the last block's last; and
//                 right after it, one of frequencies
//
// Its positions are one sequence, in a section of their own. Each document adds its first position plus 1,
// and then the gaps. They are cut into chunks of 128, so that a phrase decodes few that it does not need:
//
//   counts        only for a long list: how many positions there are up to the end of each block, in 32 bits
//   ends          of each chunk but the last, in 32 bits, from the start of the first
//   chunks        each a raw list
#pragma once

#include <vector>

#include "search/file/bounds.hpp"
#include "search/file/system.hpp"

namespace lanepack {

constexpr size_t kLongList = 128, kIndexBlockSize = 256, kPositionChunk = 128;

// Where the parts of a list are. The tables have no alignment.
struct ListTables {
  size_t blocks = 0;
  Bound bound;
  const u8 *lastIds = nullptr, *ends = nullptr, *dilutions = nullptr, *topFrequencies = nullptr;
  std::span<const u8> data;
  // Version 1 has all the frequencies after all the ids, so `ends` goes on for them; or none, if all are 1.
  bool frequenciesApart = false;
};

}  // namespace lanepack
