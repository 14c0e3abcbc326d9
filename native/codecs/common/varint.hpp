// LEB128: seven bits a byte, lowest first; the top bit says that more follow.
//
// putVarint and readVarint serve the 32-bit fields of headers. They touch eight bytes and have no branch,
// because those lengths are hard to predict. Their bytewise forms take up to 64 bits, and touch only their
// own bytes.
#pragma once

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kMaxVarintBytes = 5, kMaxLongVarintBytes = 10;

// Multiplying by 37/256 divides by 7.
constexpr size_t varintSize(u32 value) { return (bitWidth(value | 1) + 6) * 37 >> 8; }

LANEPACK_INLINE u8* putVarint(u8* out, u32 value) {
  const size_t size = varintSize(value);
  u64 spread = 0;
  for (size_t byte = 0; byte < kMaxVarintBytes; byte++)
    spread |= (u64{value} & u64{0x7f} << 7 * byte) << byte;
  storeAs(out, spread | u64{0x80808080} >> (40 - 8 * size));
  return out + size;
}

struct Varint {
  u32 value;
  u32 size;
  bool valid;
};

LANEPACK_INLINE Varint readVarint(const u8* in) {
  const u64 bytes = readOnce<u64>(in);
  const u64 stops = (~bytes & 0x80808080) | u64{0x80} << 32;
  const u64 own = bytes & (stops ^ (stops - 1));
  u64 value = 0;
  for (size_t byte = 0; byte < kMaxVarintBytes; byte++) value |= own >> byte & u64{0x7f} << 7 * byte;
  return {static_cast<u32>(value), lowestSetBit(stops) / 8 + 1, own >> 36 == 0};
}

template <class Number>
LANEPACK_INLINE u8* putVarintBytewise(u8* out, Number value) {
  for (; value >= 0x80; value >>= 7) *out++ = value | 0x80;
  *out++ = value;
  return out;
}

// Takes each byte from nextByte(). False if the value has more than `Bits` bits.
template <size_t Bits, class Number, class NextByte>
LANEPACK_INLINE bool readVarintBytewise(Number& value, NextByte nextByte) {
  Number byte = nextByte();
  value = byte & 0x7f;
  for (u32 shift = 7; byte >= 0x80; shift += 7) {
    byte = nextByte();
    if (shift + 7 >= Bits && byte >> (Bits - shift) != 0) return false;
    value |= (byte & 0x7f) << shift;
  }
  return true;
}

}  // namespace lanepack::LANEPACK_ISA
