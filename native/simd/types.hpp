#pragma once

#include <cstddef>
#include <cstdint>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanepack needs a little-endian CPU");

// Inlined with all their checks, the kernels take minutes each to compile under the sanitizers.
#ifdef LANEPACK_SANITIZE
#define LANEPACK_INLINED
#else
#define LANEPACK_INLINED __attribute__((always_inline))
#endif
// The first is for a lambda, and this for a function.
#define LANEPACK_INLINE inline LANEPACK_INLINED

namespace lanepack {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using std::size_t;

// Each instruction set falls back on the one before it that its CPU has.
enum class Isa : u8 { scalar, sse2, ssse3, avx2, avx512, neon };
constexpr size_t kIsaCount = 6;

}  // namespace lanepack
