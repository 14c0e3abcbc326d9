// The header of the self-describing container.
//
//   byte 0   0xb0, plus 2 times the version, plus 1 if a checksum ends the data
//   byte 1   the codec's id, plus 64 times the value type
//   varint   4 times the count, plus 1 for delta; the bit worth 2 is kept for more value types
//
// The checksum flag shares its byte with nothing that steers decoding. If damage clears it, the checksum
// is left over at the end, which is an error too.
#pragma once

#include <span>

#include "codecs/registry.hpp"

namespace lanepack {

constexpr u32 kFormatVersion = 1;
constexpr size_t kMaxHeaderBytes = 7;
constexpr size_t kChecksumBytes = 4;

enum class ValueType : u8 { uint32, int32, uint64, int64 };
constexpr const char* kValueTypeNames[] = {"uint32", "int32", "uint64", "int64"};

template <class T>
constexpr ValueType kValueType = static_cast<ValueType>(2 * (sizeof(T) == 8) + std::is_signed_v<T>);

struct Header {
  const CodecEntry* codec;
  ValueType type;
  size_t count;
  bool delta;
  bool checksum;
};

struct Container {
  Header header;
  std::span<const u8> payload;
  // The bytes after the payload's start that may be read.
  size_t readable;
};

u8* putHeader(const Header& header, u8* out);

// Covers everything from `start`.
u8* putChecksum(Isa isa, const u8* start, u8* end);

enum class Verify : bool { no, yes };

// Checks the header, and that the payload could hold its count.
Container openContainer(std::span<const u8> data, Isa isa, Verify verify);

void requireExpected(const Header& header, ValueType type, size_t maxValues);

}  // namespace lanepack
