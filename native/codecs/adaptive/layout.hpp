// A block stores its values minus a base, which is 1 until a command changes it, as a chain of levels.
// Each level keeps the low bits of its values and hands the rest on. The block opens with a header byte for
// each level, 64 * kind + width, up to one that is plain or unary. Then, for each level:
//
//   map    bitmap: a bit for each value; list: a byte for each exception, its position, plus 128 if it is
//          the last; otherwise nothing
//   lows   `width` bits of each value, packed horizontally
//   rest   bitmap and list: the next level holds (value >> width) - 1 for each exception
//          unary: for each value, (value >> width) zeros and a one
//
// So plain packing is one level, patched packing is two, and Rice coding is one unary level. At width 0
// that is the bitmap of dense ids. A byte whose width would be over 32 is a command.
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/horizontal.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kBlock = 128;
constexpr size_t kMaxLevels = 4;
constexpr size_t kMaxUnaryBytes = 128;
constexpr size_t kMaxBodyBytes = 4 * kBlock;

// Not a limit of the format: decoders are fastest up to this many.
constexpr size_t kFewExceptions = 64;

enum class Kind : u8 { plain, bitmap, list, unary };

constexpr u8 headerOf(Kind kind, u32 width) { return static_cast<u32>(kind) << 6 | width; }
constexpr Kind kindOf(u32 header) { return static_cast<Kind>(header >> 6); }
constexpr u32 widthOf(u32 header) { return header & 63; }

constexpr u8 kBaseZero = 0x21;
constexpr u8 kBaseOne = 0x22;
// A varint follows.
constexpr u8 kBaseGiven = 0x23;
// Plus k, from 1 to kMaxRepeats: the next k blocks leave out their headers, and have those of the block
// before.
constexpr u8 kRepeat = 0xe0;
constexpr size_t kMaxRepeats = 31;

// A bit for each value of a level.
struct Map {
  u64 words[2];
};

}  // namespace lanepack::LANEPACK_ISA
