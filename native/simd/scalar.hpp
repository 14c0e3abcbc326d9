// Quad, one lane at a time.
#pragma once

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

struct Quad {
  u32 lane[4];

  template <class Lane>
  LANEPACK_INLINE static Quad of(Lane lane) {
    return {{static_cast<u32>(lane(0)), static_cast<u32>(lane(1)), static_cast<u32>(lane(2)),
             static_cast<u32>(lane(3))}};
  }
  static Quad splat(u32 value) { return {{value, value, value, value}}; }
  static Quad load(const void* from) {
    return of([=](size_t i) { return loadAs<u32>(static_cast<const u8*>(from) + 4 * i); });
  }
  void store(void* to) const {
    for (size_t i = 0; i < 4; i++) storeAs(static_cast<u8*>(to) + 4 * i, lane[i]);
  }
};

LANEPACK_INLINE Quad operator|(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return a.lane[i] | b.lane[i]; });
}
LANEPACK_INLINE Quad operator&(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return a.lane[i] & b.lane[i]; });
}
LANEPACK_INLINE Quad operator+(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return a.lane[i] + b.lane[i]; });
}
LANEPACK_INLINE Quad operator-(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return a.lane[i] - b.lane[i]; });
}

// Shifts take 0 to 32.
LANEPACK_INLINE Quad operator<<(Quad a, u32 count) {
  return Quad::of([&](size_t i) { return u64{a.lane[i]} << count; });
}
LANEPACK_INLINE Quad operator>>(Quad a, u32 count) {
  return Quad::of([&](size_t i) { return u64{a.lane[i]} >> count; });
}

inline u32 firstLane(Quad a) { return a.lane[0]; }
inline u32 orLanes(Quad a) { return a.lane[0] | a.lane[1] | a.lane[2] | a.lane[3]; }
inline Quad splatLast(Quad a) { return Quad::splat(a.lane[3]); }

// Each lane's predecessor; the first takes the last lane of `before`.
inline Quad predecessors(Quad a, Quad before) { return {{before.lane[3], a.lane[0], a.lane[1], a.lane[2]}}; }

inline Quad prefixSum(Quad a) {
  for (size_t i = 1; i < 4; i++) a.lane[i] += a.lane[i - 1];
  return a;
}

// Bit i is set where lane i of `a` is greater, unsigned.
inline u32 lanesAbove(Quad a, Quad b) {
  u32 mask = 0;
  for (size_t i = 0; i < 4; i++) mask |= u32{a.lane[i] > b.lane[i]} << i;
  return mask;
}

inline u32 lanesEqual(Quad a, Quad b) {
  u32 mask = 0;
  for (size_t i = 0; i < 4; i++) mask |= u32{a.lane[i] == b.lane[i]} << i;
  return mask;
}

// The pseudo quad max array: lane i is the OR of quadruple i of 4 * kLanes values.
inline Quad quadMaxima(const u32* values) {
  return Quad::of([=](size_t i) { return orLanes(Quad::load(values + 4 * i)); });
}

inline Quad least(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return lesser(a.lane[i], b.lane[i]); });
}
inline Quad most(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return greater(a.lane[i], b.lane[i]); });
}
inline u32 leastLane(Quad a) { return lesser(lesser(a.lane[0], a.lane[1]), lesser(a.lane[2], a.lane[3])); }

// For products below 2^16.
inline Quad smallProducts(Quad a, Quad b) {
  return Quad::of([&](size_t i) { return a.lane[i] * b.lane[i]; });
}

inline Quad bitWidths(Quad a) {
  return Quad::of([&](size_t i) { return bitWidth(a.lane[i]); });
}

// One byte a lane.
inline void storeBitWidths(u8* to, Quad a) {
  for (size_t i = 0; i < 4; i++) to[i] = bitWidth(a.lane[i]);
}

// Bit i is set where byte i of 32 is greater than `limit`. All are below 128.
inline u32 bytesAbove(const u8* bytes, u32 limit) {
  u32 mask = 0;
  for (size_t i = 0; i < 32; i += 8) {
    const u64 carries = (loadAs<u64>(bytes + i) + (127 - limit) * 0x0101010101010101) & 0x8080808080808080;
    mask |= static_cast<u32>(carries * 0x0002040810204081 >> 56) << i;
  }
  return mask;
}

}  // namespace lanepack::LANEPACK_ISA
