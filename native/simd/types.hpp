#pragma once

#include <cstddef>
#include <cstdint>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanepack needs a little-endian CPU");

#define LANEPACK_INLINE inline __attribute__((always_inline))
// The same, for a lambda.
#define LANEPACK_INLINED __attribute__((always_inline))

namespace lanepack {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using std::size_t;

// Each instruction set falls back on the one before it; NEON on scalar.
enum class Isa : u8 { scalar, sse2, ssse3, avx2, avx512, neon };
constexpr size_t kIsaCount = 6;

}  // namespace lanepack
