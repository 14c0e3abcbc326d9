// Group Variable Byte (Dean 2009). Each group of four values is:
//
//   control   two bits for each value, the first lowest: its length in bytes, less 1
//   data      each value, little-endian, in the fewest bytes that hold it
//
// The last group may have fewer values.
#include "codecs/common/format.hpp"
#include "simd/byte_groups.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

#ifdef LANEPACK_BYTE_SHUFFLE

constexpr size_t kMaxGroupBytes = 17;

// Finding the next control byte is a chain of dependent loads. So the size of the group that would start at
// each byte is worked out first, many at a time, which leaves one load for each hop.
class Hops {
 public:
  static constexpr size_t kBytes = 1024;

  LANEPACK_INLINE Hops(const u8* bytes, size_t length) : bytes_(bytes), length_(length) {
    const auto sizesAt = [=](size_t i) {
      const auto controls = loadAs<Bytes>(bytes + i);
      const Bytes pairs = (controls & 0x33) + (controls >> 2 & 0x33);
      return Bytes((pairs & 15) + (pairs >> 4) + 5);
    };
    for (size_t i = 0; i < length; i += sizeof(Bytes)) {
      prefetchAhead(bytes + i);
      const Bytes sizes = sizesAt(i);
      storeAs(one_ + i, sizes);
#ifdef LANEPACK_AVX512
      const Bytes seconds = sizes + loadAs<Bytes>(&kCounting<u8>);
      storeAs(two_ + i, sizes + Bytes(_mm512_permutex2var_epi8(__m512i(sizes), __m512i(seconds),
                                                               __m512i(sizesAt(i + 64)))));
#endif
    }
  }

  // Decodes whole groups that start in the window, up to `most` values. Returns how many.
  LANEPACK_INLINE size_t decode(u32* values, size_t most, size_t& offset) const {
    size_t at = 0, written = 0;
    const auto take = [&](size_t start) LANEPACK_LAMBDA {
      takeGroup(bytes_ + start + 1, bytes_[start]).store(values + written);
      written += 4;
    };
#ifdef LANEPACK_AVX512
    for (; at < length_ && written + 8 <= most; at += two_[at]) {
      take(at);
      take(at + one_[at]);
    }
#endif
    for (; at < length_ && written + 4 <= most; at += one_[at]) take(at);
    offset += at;
    return written;
  }

 private:
  alignas(64) u8 one_[kBytes];
#ifdef LANEPACK_AVX512
  // The size of two groups, which a permute finds.
  alignas(64) u8 two_[kBytes];
#endif
  const u8* bytes_;
  size_t length_;
};

#endif

struct Gvb {
  static constexpr size_t kMaxValuesPerByte = 1;

  static size_t maxSize(size_t count) { return ceilDiv(count, 4) + 4 * count; }

  static u8* encode(Source& source, size_t count, u8* out) {
    forEachBlock<256>(source, count, [&](const u32* values, size_t length) {
      for (size_t i = 0; i < length; i += 4) {
        u8* const control = out++;
        *control = putGroup(Quad::load(values + i), out);
      }
    });
    // Each zero of the padding took a byte.
    return out - (roundUp(count, 4) - count);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
#ifdef LANEPACK_BYTE_SHUFFLE
    while (count >= 16) {
      // Posting lists take a little under 1.5 bytes a value.
      const size_t length = lesser(Hops::kBytes, roundUp(count + count / 2, 64));
      const u8* bytes = in.window(offset, length + 2 * kMaxGroupBytes);
      const size_t written = Hops(bytes, length).decode(sink.next(), count, offset);
      sink.commit(written);
      count -= written;
    }
#endif
    while (count > 0) {
      const u8* group = in.window(offset, 0);
      prefetchAhead(group);
      const size_t length = lesser<size_t>(count, 4), control = readOnce(group) & lowBits(2 * length);
      sink.putFirst(repeatQuad(takeGroup(group + 1, control)), length);
      offset += 1 + kGroupSizes[control] - (4 - length);
      count -= length;
    }
    return offset;
  }
};

}  // namespace

extern constinit const Kernel kGvb = kernelOf<Gvb>();

}  // namespace lanepack::LANEPACK_ISA
