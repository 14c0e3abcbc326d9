// The paper's layout of a list: a varint that locates the data area, the control area, the data area.
// The data area is 128-bit words of four little-endian lanes, each filled from its top bit down. Its last
// word is trimmed: of each lane, only the bytes in use are stored, most significant first.
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t trimmedSize(size_t bitsInUse) { return 4 * ceilDiv(bitsInUse, 8); }

// In place. Returns the end.
LANEPACK_INLINE u8* trimWord(u8* word, size_t bitsInUse) {
  u32 lanes[4];
  std::memcpy(lanes, word, sizeof lanes);
  const size_t laneBytes = ceilDiv(bitsInUse, 8);
  for (size_t i = 0; i < 4; i++) storeAs(word + i * laneBytes, __builtin_bswap32(lanes[i]));
  return word + 4 * laneBytes;
}

// The bits that are not in use come out arbitrary.
LANEPACK_INLINE Quad loadTrimmedWord(const u8* word, size_t bitsInUse) {
  u32 lanes[4];
  for (size_t i = 0; i < 4; i++) lanes[i] = __builtin_bswap32(loadAs<u32>(word + i * ceilDiv(bitsInUse, 8)));
  return Quad::load(lanes);
}

// With varint leftovers after the data area.
constexpr size_t maxListSize(size_t count, size_t maxControlBytes) {
  return kMaxVarintBytes + maxControlBytes + count / 4 * kWordBytes + count % 4 * kMaxVarintBytes;
}

// The size of the control area is known only at the end, so an encoder writes both areas where they
// cannot collide and joins them afterwards.
struct Areas {
  // The room that writers may scribble on after the head and after the control area.
  static constexpr size_t kGap = 16;

  Areas(u8* start, size_t maxControlBytes)
      : out(start), control(start + kGap), data(control + maxControlBytes + kGap) {}

  u8* join(u32 head, const u8* controlEnd, const u8* dataEnd) const {
    u8* at = putVarint(out, head);
    std::memmove(at, control, controlEnd - control);
    at += controlEnd - control;
    std::memmove(at, data, dataEnd - data);
    return at + (dataEnd - data);
  }

  u8* out;
  u8* control;
  u8* data;
};

}  // namespace lanepack::LANEPACK_ISA
