// The vocabulary for values that take one to four bytes each. A control byte has the lengths of four,
// less 1, in two bits each, the first lowest.
#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

constexpr size_t lengthIn(size_t control, size_t value) { return (control >> 2 * value & 3) + 1; }

constexpr size_t startIn(size_t control, size_t value) {
  size_t start = 0;
  for (size_t i = 0; i < value; i++) start += lengthIn(control, i);
  return start;
}

constexpr Table<u8, 256> kGroupSizes([](size_t control) { return startIn(control, 4); });

#ifdef LANEPACK_BYTE_SHUFFLE

// `source`, shuffled by each quad of `shuffles`.
LANEPACK_INLINE Vec shuffleQuad(Quad source, Vec shuffles) {
#if defined(LANEPACK_AVX512)
  return _mm512_shuffle_epi8(repeatQuad(source), shuffles);
#elif defined(LANEPACK_AVX2)
  return _mm256_shuffle_epi8(repeatQuad(source), shuffles);
#else
  return shuffleBytes(source, shuffles);
#endif
}

LANEPACK_INLINE Quad takeGroup(const u8* bytes, size_t control) {
  static constexpr Grid<u8, 256, 16> kSpread([](size_t lengths, size_t byte) {
    return byte % 4 < lengthIn(lengths, byte / 4) ? startIn(lengths, byte / 4) + byte % 4 : 0x80;
  });
  return shuffleBytes(Quad::load(bytes), Quad::load(kSpread[control]));
}

// Returns the control byte. Scribbles on 16 bytes.
LANEPACK_INLINE u32 putGroup(Quad values, u8*& out) {
  static constexpr Table<u8, 256> kTwoLengths([](size_t zeros) {
    return (bitWidth((~zeros & 15) | 1) - 1) | (bitWidth((~zeros >> 4 & 15) | 1) - 1) << 2;
  });
  static constexpr Grid<u8, 256, 16> kGather([](size_t lengths, size_t byte) {
    size_t value = 0;
    for (; value < 3 && byte >= lengthIn(lengths, value); value++) byte -= lengthIn(lengths, value);
    return 4 * value + byte;
  });
  const u32 zeros = zeroBytes(values);
  const u32 control = kTwoLengths[zeros & 0xff] | kTwoLengths[zeros >> 8] << 4;
  shuffleBytes(values, Quad::load(kGather[control])).store(out);
  out += kGroupSizes[control];
  return control;
}

#else

LANEPACK_INLINE Quad takeGroup(const u8* bytes, size_t control) {
  static constexpr Grid<u8, 256, 4> kStarts(startIn);
  static constexpr Table<u32, 4> kMasks([](size_t code) { return lowBits(8 * code + 8); });
  return Quad::of(
      [=](size_t i) { return loadAs<u32>(bytes + kStarts[control][i]) & kMasks[control >> 2 * i & 3]; });
}

LANEPACK_INLINE u32 putGroup(Quad values, u8*& out) {
  u32 lanes[4], control = 0;
  values.store(lanes);
  for (size_t i = 0; i < 4; i++) {
    const u32 code = (bitWidth(lanes[i] | 1) - 1) / 8;
    storeAs(out, lanes[i]);
    out += code + 1;
    control |= code << 2 * i;
  }
  return control;
}

#endif

// The same for kQuads groups in a row, with a control byte for each. `used` grows by their size.

#if defined(LANEPACK_AVX512)

LANEPACK_INLINE Vec takeGroups(const u8* bytes, u32 controls, size_t& used) {
  // Each byte of a lane gets the lane's code in its top two bits, and is present if that reaches its own
  // number.
  static constexpr Table<u8, 64> kCodes([](size_t byte) { return (byte / 4 * 2 + 58) % 64; });
  const __mmask64 present = _mm512_cmpge_epu8_mask(
      _mm512_multishift_epi64_epi8(Vec::load(&kCodes), Vec::splat(controls)), Vec::splat(0xc0804000));
  used += kLanes + countOnes(controls) + countOnes(controls & 0xaaaaaaaa);
  return _mm512_mask_expand_epi8(hiddenZero(), present, Vec::load(bytes));
}

LANEPACK_INLINE u32 putGroups(Vec values, u8*& out) {
  const Vec emptyBits = Vec(_mm512_lzcnt_epi32(values | Vec::splat(1))) & Vec::splat(24);
  const u64 present = _mm512_movepi8_mask(Vec::splat(~0U) >> emptyBits);
  Vec(_mm512_mask_compress_epi8(hiddenZero(), present, values)).store(out);
  out += countOnes(present);
  // Of a lane's upper three bits, the parity is the code's low bit and the middle one its high bit.
  return _pext_u64(present ^ ((present >> 1 ^ present >> 2) & 0x2222222222222222), 0x6666666666666666);
}

#elif defined(LANEPACK_AVX2)

LANEPACK_INLINE Vec takeGroups(const u8* bytes, u32 controls, size_t& used) {
  const size_t first = byteOf(controls, 0), second = byteOf(controls, 1);
  used += kGroupSizes[first] + kGroupSizes[second];
  return _mm256_set_m128i(takeGroup(bytes + kGroupSizes[first], second), takeGroup(bytes, first));
}

LANEPACK_INLINE u32 putGroups(Vec values, u8*& out) {
  const u32 first = putGroup(_mm256_castsi256_si128(values), out);
  return first | putGroup(_mm256_extracti128_si256(values, 1), out) << 8;
}

#else

LANEPACK_INLINE Vec takeGroups(const u8* bytes, u32 controls, size_t& used) {
  used += kGroupSizes[byteOf(controls, 0)];
  return takeGroup(bytes, byteOf(controls, 0));
}

LANEPACK_INLINE u32 putGroups(Vec values, u8*& out) { return putGroup(values, out); }

#endif

// Writes the values of a padded block, and their control bytes. Returns the end.
LANEPACK_INLINE u8* putAllGroups(const u32* values, size_t count, u8* controls, u8* out) {
  for (size_t i = 0; i < count; i += kLanes) {
    const u32 some = putGroups(Vec::load(values + i), out);
    std::memcpy(controls + i / 4, &some, kQuads);
  }
  // Each zero of the padding took a byte.
  return out - (roundUp(count, kLanes) - count);
}

}  // namespace lanepack::LANEPACK_ISA
