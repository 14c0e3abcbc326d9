// Variable Byte: each value as LEB128, byte for byte as Protocol Buffers write it. Seven bits a byte, lowest
// first; the top bit says that more follow.
#include "codecs/common/steps.hpp"
#include "codecs/common/varint.hpp"
#include "simd/byte_groups.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

// A byte at a time, which is quickest where lengths are predictable. Returns the end, or null.
LANEPACK_INLINE const u8* decodeEach(const u8* at, size_t count, u32* values) {
  for (size_t i = 0; i < count; i++) {
    u32 value = 0;
    if (!readVarintBytewise<32>(value, [&]() LANEPACK_LAMBDA { return readOnce(at++); })) return nullptr;
    values[i] = value;
  }
  return at;
}

#ifdef LANEPACK_BYTE_SHUFFLE

// For values below 2^28.
LANEPACK_INLINE Vec toVarints(Vec values) {
  const Vec pairs = (values & Vec::splat(0x3fff)) | (values >> 14) << 16;
  const Vec sevens = pairs + (pairs & Vec::splat(0x3f803f80));
  const Vec nonzero = (sevens + Vec::splat(0x7f7f7f7f)) & Vec::splat(0x80808080);
  return sevens | nonzero >> 8 | nonzero >> 16 | nonzero >> 24;
}

// Each lane has four bytes from the start of a varint that ends within them.
LANEPACK_INLINE Vec fromVarints(Vec bytes) {
  // Adding 1 to the top bits carries through the bytes that continue, and stops in the last.
  const Vec filled = bytes | Vec::splat(0x7f7f7f7f);
  const Vec sevens = bytes & (filled - (filled & (filled + Vec::splat(1)))) & Vec::splat(0x7f7f7f7f);
  const Vec pairs = (sevens & Vec::splat(0x007f007f)) | (sevens >> 1 & Vec::splat(0x3f803f80));
  return (pairs & Vec::splat(0x3fff)) | (pairs >> 16) << 14;
}

LANEPACK_INLINE u64 topBits(const u8* bytes) {
#ifdef LANEPACK_AVX512
  return _mm512_movepi8_mask(Vec::load(bytes));
#else
  u64 bits = 0;
  for (size_t i = 0; i < 64; i += 16) bits |= u64{topBitsOfBytes(Quad::load(bytes + i))} << i;
  return bits;
#endif
}

// Decodes the varints that start at the set bits of `starts`. Scribbles on 64 values.
LANEPACK_INLINE void decodeWindow(const u8* bytes, u64 starts, u32* values) {
#ifdef LANEPACK_AVX512
  static constexpr Table<u8, 256> kFourEach([](size_t byte) { return byte / 4; });
  const Vec numbers = _mm512_mask_compress_epi8(hiddenZero(), starts, Vec::load(&kCounting<u8>));
  for (size_t i = 0; i < 64; i += kLanes) {
    const Vec indexes =
        Vec(_mm512_permutexvar_epi8(Vec::load(&kFourEach[4 * i]), numbers)) + Vec::splat(0x03020100);
    fromVarints(_mm512_permutexvar_epi8(indexes, Vec::load(bytes))).store(values + i);
  }
#else
  static constexpr Grid<u32, 256, 8> kFours(
      [](size_t mask, size_t rank) { return kSetBits<u8>[mask][rank] * 0x01010101 + 0x03020100; });
  for (size_t byte = 0; byte < 8; byte++) {
    const u32 mask = byteOf(starts, byte);
    for (size_t i = 0; i < 8; i += kLanes)
      fromVarints(shuffleQuad(Quad::load(bytes + 8 * byte), Vec::load(kFours[mask] + i))).store(values + i);
    values += countLanes(mask);
  }
#endif
}

#endif

struct VarByte {
  static constexpr size_t kMaxValuesPerByte = 1;

  static size_t maxSize(size_t count) { return kMaxVarintBytes * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    forEachBlock<128>(source, count, [&](const u32* values, size_t length) {
#ifdef LANEPACK_BYTE_SHUFFLE
      if (widestOf(values, length) <= 28) {
        for (size_t i = 0; i < length; i += kLanes) putGroups(toVarints(Vec::load(values + i)), out);
        // Each zero of the padding took a byte.
        out -= roundUp(length, kLanes) - length;
        return;
      }
#endif
      for (size_t i = 0; i < length; i++) out = putVarintBytewise(out, values[i]);
    });
    return out;
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    const bool valid =
        decodeInSteps<64>(count, sink, [&](u32* values, size_t left) LANEPACK_LAMBDA -> size_t {
          const u8* bytes = in.window(offset, 0);
          prefetchAhead(bytes);
#ifdef LANEPACK_BYTE_SHUFFLE
          const u64 more = topBits(bytes);
          if (left > 4 && (more & more >> 1 & more >> 2 & more >> 3) == 0) {
            const size_t found = countOnes(~more);
            decodeWindow(bytes, ~more << 1 | 1, values);
            offset += 1 + (left < found ? setBitOfRank(~more, left - 1) : 63 - __builtin_clzll(~more));
            return found;
          }
#endif
          const size_t length = lesser(left, kSlack / kMaxVarintBytes);
          const u8* end = decodeEach(bytes, length, values);
          if (end == nullptr) return 0;
          offset += end - bytes;
          return length;
        });
    return valid ? offset : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kVarByte = kernelOf<VarByte>();

}  // namespace lanepack::LANEPACK_ISA
