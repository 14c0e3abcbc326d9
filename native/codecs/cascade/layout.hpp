// A page stores up to 4,096 values minus a base, as a chain of levels. Each level keeps the low bits of its
// values. Those that have more are exceptions, and the next level is one list of their (value >> width) - 1.
// The first level has a width for each block of 256, and each later one has a single width.
//
//   flags       the base, 0 or 1, or 2 if a varint of it follows; plus 4 times the Range; plus 16 if every
//               value is the base, and then the page ends here
//   headers     a byte for each block: 64 * kind + width, where the kind is plain, bitmap or sparse
//   summaries   16 bits for each sparse block: which 16-bit words of its bitmap are stored
//   maps        for each block, its bitmap of exceptions, those words of it, or nothing
//   lows        of each block
//
// Then, as long as the maps before have a set bit, a level with a value for each:
//
//   header      64 * kind + width, where the kind is plain, bitmap or unary
//   map         if it is a bitmap
//   lows
//   unary       if it is unary: for each value, (value >> width) zeros and a one
//
// Lows are packed horizontally. From width 16 on, the low 16 bits of every value come first, and then the
// rest.
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/horizontal.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack::LANEPACK_ISA::cascade {

constexpr size_t kPage = 4096, kBlock = 256, kBlocks = kPage / kBlock;
constexpr size_t kMapBytes = kBlock / 8, kMapWords = kBlock / 16;
// After the first.
constexpr size_t kMaxLevels = 8;

// Which numbers are taken modulo 2^16, so that a decoder can keep them in 16-bit lanes. Their widths are
// below 16.
enum class Range : u8 {
  // All of them, with the base added.
  narrow,
  // Those of the later levels, with 1 added.
  narrowHighs,
  wide,
};

constexpr u32 kBaseGiven = 2, kRangeShift = 2, kConstant = 16;

enum class Kind : u8 { plain, bitmap, sparse, unary };

constexpr u8 headerOf(Kind kind, u32 width) { return static_cast<u32>(kind) << 6 | width; }
constexpr Kind kindOf(u32 header) { return static_cast<Kind>(header >> 6); }
constexpr u32 widthOf(u32 header) { return header & 63; }

// The zeros of a unary code count modulo 256, and all the codes of a level lie within this many 64-bit words.
constexpr size_t maxUnaryWords(size_t count) { return 4 * (count / 32 + 1); }

}  // namespace lanepack::LANEPACK_ISA::cascade
