// Elias Gamma: one string of bits, lowest first. A value of width w is w - 1 zeros, a one, and its w - 1 low
// bits. Zero, which Gamma cannot code, is 32 zeros.
#include "codecs/common/bit_codes.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

struct Gamma {
  static constexpr size_t kMaxBits = 63, kMaxParameterBits = 0;
  static constexpr u32 kZero = 32;
  // A code with up to this many zeros fits one read or write.
  static constexpr u32 kShort = 27;

  Gamma(const u32* /*values*/, size_t /*count*/, BitWriter& /*writer*/) {}
  explicit Gamma(BitReader& /*reader*/) {}

  LANEPACK_INLINE static void put(BitWriter& writer, u32 value) {
    const u32 zeros = bitWidth(value) - 1;
    if (value == 0) return writer.put(0, kZero);
    const u64 rest = u64{value & lowBits(zeros)} << 1 | 1;
    if (zeros <= kShort) [[likely]] {
      return writer.put(rest << zeros, 2 * zeros + 1);
    }
    writer.put(0, zeros);
    writer.put(rest, zeros + 1);
  }

  LANEPACK_INLINE static u32 take(BitReader& reader) {
    reader.refill();
    const u32 zeros = reader.zeros(kZero);
    if (zeros > kShort) [[unlikely]] {
      reader.skip(lesser(zeros + 1, kZero));
      if (zeros == kZero) return 0;
      reader.refill();
    } else {
      reader.skip(zeros + 1);
    }
    return 1U << zeros | reader.take(zeros);
  }
};

}  // namespace

extern constinit const Kernel kGamma = kernelOf<BitCodeFormat<Gamma>>();

}  // namespace lanepack::LANEPACK_ISA
