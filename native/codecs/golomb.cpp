// Golomb and Rice: one string of bits, lowest first. Each block of 128 values has a divisor M near 0.69 times
// their mean, which for Rice is a power of two.
//
//   divisor   5 bits: k, one less than the width of M; for Golomb, then the k low bits of M
//   a value   value / M zeros, a one, and the remainder in truncated binary: k bits, or k + 1
//   escape    for a quotient of 24 or more: 24 zeros, then the value in 32 bits
#include "codecs/common/bit_codes.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

template <bool PowerOfTwo>
class Golomb {
 public:
  static constexpr u32 kEscape = 24;
  static constexpr size_t kMaxBits = kEscape + 32, kMaxParameterBits = PowerOfTwo ? 5 : 5 + 31;

  LANEPACK_INLINE Golomb(const u32* values, size_t count, BitWriter& writer) {
    u64 sum = 0;
    for (size_t i = 0; i < count; i++) sum += values[i];
    // The power of two below the mean is the one nearest 0.69 times it.
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no frame is empty.
    const u32 wanted = greater<u64>(PowerOfTwo ? sum / count : (69 * sum + 50 * count) / (100 * count), 1);
    const u32 shift = bitWidth(wanted) - 1, low = PowerOfTwo ? 0 : wanted & lowBits(shift);
    writer.put(shift | u64{low} << 5, PowerOfTwo ? 5 : 5 + shift);
    set(shift, low);
  }

  LANEPACK_INLINE explicit Golomb(BitReader& reader) {
    const u32 shift = reader.take(5);
    set(shift, PowerOfTwo ? 0 : reader.take(shift));
  }

  LANEPACK_INLINE void put(BitWriter& writer, u32 value) const {
    const u32 quotient = PowerOfTwo ? value >> shift_ : value / divisor_;
    if (quotient >= kEscape) [[unlikely]] {
      return writer.put(u64{value} << kEscape, kMaxBits);
    }
    u64 remainder = value - quotient * divisor_;
    const u64 longer = !PowerOfTwo && remainder >= short_, raised = remainder + short_;
    remainder ^= (remainder ^ (raised >> 1 | (raised & 1) << shift_)) & -longer;
    writer.put((remainder << 1 | 1) << quotient, quotient + 1 + shift_ + longer);
  }

  LANEPACK_INLINE u32 take(BitReader& reader) const {
    reader.refill();
    const u32 quotient = reader.zeros(kEscape);
    if (quotient == kEscape) [[unlikely]] {
      reader.skip(kEscape);
      return reader.take(32);
    }
    reader.skip(quotient + 1);
    const u32 first = reader.take(shift_);
    if constexpr (PowerOfTwo) return quotient << shift_ | first;
    const u32 longer = first >= short_;
    return quotient * divisor_ + first + ((first - short_) & -longer) + reader.take(longer);
  }

 private:
  LANEPACK_INLINE void set(u32 shift, u32 low) {
    shift_ = shift;
    divisor_ = (1U << shift) + low;
    short_ = (1U << shift) - low;
  }

  u32 shift_ = 0;
  u32 divisor_ = 1;
  // The remainders below this take one bit less.
  u32 short_ = 1;
};

}  // namespace

extern constinit const Kernel kRice = kernelOf<BitCodeFormat<Golomb<true>>>();
extern constinit const Kernel kGolomb = kernelOf<BitCodeFormat<Golomb<false>>>();

}  // namespace lanepack::LANEPACK_ISA
