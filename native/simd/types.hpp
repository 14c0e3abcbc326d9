#pragma once

#include <cstddef>
#include <cstdint>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanepack needs a little-endian CPU");

// LANEPACK_INLINE opens a function that has to be inlined, and LANEPACK_LAMBDA follows the parameters of such
// a lambda. Under the sanitizers neither insists, because a kernel would then take minutes to compile.
#ifdef LANEPACK_SANITIZE
#define LANEPACK_INLINE inline
#define LANEPACK_LAMBDA
#else
#define LANEPACK_INLINE inline __attribute__((always_inline))
#define LANEPACK_LAMBDA __attribute__((always_inline))
#endif

namespace lanepack {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
#ifdef __wasm__
// The checks of sizes and offsets rely on products and sums of 32-bit numbers not wrapping.
using size_t = u64;
#else
using std::size_t;
#endif

// Each instruction set falls back on the one before it that its CPU has.
enum class Isa : u8 { scalar, sse2, ssse3, avx2, avx512, neon, wasm };
constexpr size_t kIsaCount = 7;

}  // namespace lanepack
