// Quad in a NEON register. scalar.hpp and sse2.hpp say what each operation does.
#pragma once

#include <arm_neon.h>

#include "simd/bits.hpp"

namespace lanepack::LANEPACK_ISA {

struct Quad {
  uint32x4_t raw;

  Quad() = default;
  Quad(uint32x4_t lanes) : raw(lanes) {}
  operator uint32x4_t() const { return raw; }

  template <class Lane>
  LANEPACK_INLINE static Quad of(Lane lane) {
    return uint32x4_t{static_cast<u32>(lane(0)), static_cast<u32>(lane(1)), static_cast<u32>(lane(2)),
                      static_cast<u32>(lane(3))};
  }
  static Quad splat(u32 value) { return vdupq_n_u32(value); }
  static Quad load(const void* from) { return vreinterpretq_u32_u8(vld1q_u8(static_cast<const u8*>(from))); }
  void store(void* to) const { vst1q_u8(static_cast<u8*>(to), bytes()); }

  [[nodiscard]] uint8x16_t bytes() const { return vreinterpretq_u8_u32(raw); }
  [[nodiscard]] uint16x8_t halves() const { return vreinterpretq_u16_u32(raw); }
};

inline Quad operator|(Quad a, Quad b) { return vorrq_u32(a, b); }
inline Quad operator&(Quad a, Quad b) { return vandq_u32(a, b); }
inline Quad operator+(Quad a, Quad b) { return vaddq_u32(a, b); }
inline Quad operator-(Quad a, Quad b) { return vsubq_u32(a, b); }

// Each lane moves left by its count, or right if that is negative. From 32 either way, it is zero.
inline Quad shiftLanes(Quad a, Quad counts) { return vshlq_u32(a, vreinterpretq_s32_u32(counts)); }

// A constant count goes into the instruction, and needs no register.
LANEPACK_INLINE Quad operator<<(Quad a, u32 count) {
  return __builtin_constant_p(count) && count < 32 ? Quad(a.raw << count) : shiftLanes(a, Quad::splat(count));
}
LANEPACK_INLINE Quad operator>>(Quad a, u32 count) {
  return __builtin_constant_p(count) && count < 32 ? Quad(a.raw >> count)
                                                   : shiftLanes(a, Quad::splat(-count));
}

inline u32 firstLane(Quad a) { return vgetq_lane_u32(a.raw, 0); }
inline Quad splatLast(Quad a) { return vdupq_laneq_u32(a.raw, 3); }
inline Quad predecessors(Quad a, Quad before) { return vextq_u32(before.raw, a.raw, 3); }

inline u32 orLanes(Quad a) {
  const u64 both = vget_lane_u64(vreinterpret_u64_u32(vorr_u32(vget_low_u32(a), vget_high_u32(a))), 0);
  return both | both >> 32;
}

inline Quad prefixSum(Quad a) {
  const Quad zero = Quad::splat(0);
  a = a + predecessors(a, zero);
  return a + Quad(vextq_u32(zero.raw, a.raw, 2));
}

// NEON has no instruction for the mask of a comparison, so each lane keeps its own bit, and they are added.
inline u32 maskOf(Quad comparison) {
  return vaddvq_u32(comparison & Quad::of([](size_t lane) { return 1U << lane; }));
}
inline u32 maskOfBytes(uint8x16_t comparison) {
  const uint8x16_t bits = vandq_u8(comparison, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)));
  return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
}

inline u32 lanesEqual(Quad a, Quad b) { return maskOf(vceqq_u32(a, b)); }
inline u32 lanesAbove(Quad a, Quad b) { return maskOf(vcgtq_u32(a, b)); }

inline Quad least(Quad a, Quad b) { return vminq_u32(a, b); }
inline Quad most(Quad a, Quad b) { return vmaxq_u32(a, b); }
inline u32 leastLane(Quad a) { return vminvq_u32(a); }
inline Quad smallProducts(Quad a, Quad b) { return vmulq_u32(a, b); }

inline Quad quadMaxima(const u32* values) {
  const uint32x4x4_t columns = vld4q_u32(values);
  return (Quad(columns.val[0]) | Quad(columns.val[1])) | (Quad(columns.val[2]) | Quad(columns.val[3]));
}

inline Quad bitWidths(Quad a) { return Quad::splat(32) - Quad(vclzq_u32(a)); }

inline u32 bytesAbove(const u8* bytes, u32 limit) {
  const auto half = [=](size_t first) {
    return maskOfBytes(vcgtq_u8(vld1q_u8(bytes + first), vdupq_n_u8(limit)));
  };
  return half(0) | half(16) << 16;
}

inline u32 zeroBytes(Quad a) { return maskOfBytes(vceqzq_u8(a.bytes())); }
inline u32 topBitsOfBytes(Quad a) { return maskOfBytes(vcltzq_s8(vreinterpretq_s8_u32(a))); }
inline Quad joinWords(u64 low, u64 high) { return vcombine_u32(vcreate_u32(low), vcreate_u32(high)); }

inline Quad shuffleBytes(Quad a, Quad indexes) {
  return vreinterpretq_u32_u8(vqtbl1q_u8(a.bytes(), indexes.bytes()));
}

inline void storeBitWidths(u8* to, Quad a) {
  storeAs(to, firstLane(shuffleBytes(bitWidths(a), Quad::splat(0x0c080400))));
}

}  // namespace lanepack::LANEPACK_ISA
