#pragma once

#include "simd/types.hpp"

namespace lanepack {

constexpr u32 kCrcPolynomial = 0x82f63b78;

namespace scalar {
u32 crc32c(const u8* bytes, size_t size);
}
namespace avx2 {
u32 crc32c(const u8* bytes, size_t size);
}
namespace avx512 {
u32 crc32c(const u8* bytes, size_t size);
}
namespace neon {
u32 crc32c(const u8* bytes, size_t size);
}

}  // namespace lanepack
