// LEB128: seven bits a byte, lowest first; the top bit says that more follow.
// Both directions are branch-free, because lengths are hard to predict, and touch eight bytes.
#pragma once

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t kMaxVarintBytes = 5;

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

}  // namespace lanepack::LANEPACK_ISA
