// The header of the self-describing container.
//
//   byte 0   0xb0, with the version and the checksum flag (envelope.hpp)
//   byte 1   the codec's id, plus 64 times the value type
//   varint   4 times the count, plus 1 for delta; the bit worth 2 is kept for more value types
#pragma once

#include <type_traits>

#include "codecs/common/varint.hpp"
#include "container/envelope.hpp"

namespace lanepack {

constexpr u32 kFormatVersion = 1;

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

// All of a container's chunks, or a run of them.
struct Chunks {
  // Its count is that of these chunks.
  Header header;
  std::span<const u8> payload;
  // The bytes after the payload's start that may be read.
  size_t readable;
  // The number of values before them, and whether any come after.
  size_t first = 0;
  bool more = false;
};

constexpr u8 kContainerMark = 0xb0;
constexpr size_t kFixedHeaderBytes = 2, kMaxHeaderBytes = kFixedHeaderBytes + baseline::kMaxVarintBytes;

// Scribbles on a few bytes after it. Returns its end.
LANEPACK_INLINE u8* putHeader(const Header& header, u8* out) {
  out[0] = kContainerMark | kFormatVersion << 1 | u32{header.checksum};
  out[1] = header.codec->id | static_cast<u32>(header.type) << 6;
  return baseline::putVarint(out + kFixedHeaderBytes, header.count << 2 | u32{header.delta});
}

inline void appendHeader(const Header& header, Staging& staging) {
  staging.keepUpTo(putHeader(header, staging.reserve(kMaxHeaderBytes)));
}

// How much of the data is at hand, and has yet to be checked.
enum class Check : u8 {
  everything,
  // It is whole, and its checksum is verified elsewhere.
  size,
  // It may be only the start.
  header,
};

// `readable` bytes may be read from its start, if that is more than it has.
Chunks openContainer(std::span<const u8> data, Isa isa, Check check, size_t readable = 0);

void requireExpected(const Header& header, ValueType type, size_t maxValues);

}  // namespace lanepack
