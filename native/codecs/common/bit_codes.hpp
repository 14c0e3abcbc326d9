// Codecs that write one string of bits, lowest first, with a code for each value.
#pragma once

#include "codecs/common/format.hpp"
#include "codecs/common/horizontal.hpp"

namespace lanepack::LANEPACK_ISA {

// Reads eight bytes past what it has taken.
class BitReader {
 public:
  // Starts at `bit`, below 8.
  LANEPACK_INLINE BitReader(const u8* bytes, size_t bit) : start_(bytes), at_(bytes) {
    refill();
    skip(bit);
  }

  // After this, at least 56 bits are valid.
  LANEPACK_INLINE void refill() {
    bits_ |= readOnce<u64>(at_) << valid_;
    at_ += (63 - valid_) / 8;
    valid_ |= 56;
  }

  // The zeros before the next one, up to `limit`.
  [[nodiscard]] LANEPACK_INLINE u32 zeros(u32 limit) const { return lowestSetBit(bits_ | u64{1} << limit); }

  LANEPACK_INLINE void skip(size_t count) {
    bits_ >>= count;
    valid_ -= count;
  }

  // Up to 32 bits.
  LANEPACK_INLINE u32 take(size_t count) {
    const u32 value = bits_ & lowBits(count);
    skip(count);
    return value;
  }

  [[nodiscard]] size_t position() const { return 8 * (at_ - start_) - valid_; }

 private:
  const u8* start_;
  const u8* at_;
  u64 bits_ = 0;
  size_t valid_ = 0;
};

// A Code is made for each block of 128 values, from the values and a writer or from a reader, and has
// kMaxBits, kMaxParameterBits, put(writer, value) and take(reader).
template <class Code>
struct BitCodeFormat {
  static constexpr size_t kMaxValuesPerByte = 8;
  static constexpr size_t kBlockValues = 128;

  static constexpr size_t maxSize(size_t count) {
    return ceilDiv(count * Code::kMaxBits + ceilDiv(count, kBlockValues) * Code::kMaxParameterBits, 8);
  }

  static u8* encode(Source& source, size_t count, u8* out) {
    BitWriter writer(out);
    forEachBlock<kBlockValues>(source, count, [&](const u32* values, size_t length) LANEPACK_LAMBDA {
      const Code code(values, length, writer);
      for (size_t i = 0; i < length; i++) code.put(writer, values[i]);
    });
    return writer.end();
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t bit = 0;
    for (size_t done = 0; done < count; done += kBlockValues) {
      if (bit / 8 > in.size()) return kTruncated;
      const size_t length = lesser(kBlockValues, count - done);
      BitReader reader(in.window(bit / 8, maxSize(length)), bit % 8);
      const Code code(reader);
      u32* const values = sink.next();
      for (size_t i = 0; i < length; i++) values[i] = code.take(reader);
      sink.commit(length);
      bit = bit / 8 * 8 + reader.position();
    }
    return ceilDiv(bit, 8);
  }
};

}  // namespace lanepack::LANEPACK_ISA
