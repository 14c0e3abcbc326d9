#pragma once

#include "simd/types.hpp"

namespace lanepack {

constexpr u32 kCrcPolynomial = 0x82f63b78;

struct CrcKernels {
  u32 (*ofOne)(const u8* bytes, size_t size);
  // Part i runs from bounds[i] up to four bytes before bounds[i + 1], where its checksum goes. The bounds are
  // the caller's own, and checked.
  void (*ofEach)(const u8* bytes, const u32* bounds, size_t parts, u32* sums);
};

const CrcKernels& crcKernelsFor(Isa isa);

namespace scalar {
extern const CrcKernels kCrcKernels;
}
namespace avx2 {
extern const CrcKernels kCrcKernels;
}
namespace avx512 {
extern const CrcKernels kCrcKernels;
}
namespace neon {
extern const CrcKernels kCrcKernels;
}

}  // namespace lanepack
