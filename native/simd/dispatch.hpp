// For a table of kernels that is compiled for scalar, sse2, avx2, avx512, neon and wasm.
#pragma once

#include "simd/types.hpp"

#if defined(__x86_64__)
#define LANEPACK_PICK(isa, table)         \
  ((isa) == Isa::avx512   ? avx512::table \
   : (isa) == Isa::avx2   ? avx2::table   \
   : (isa) == Isa::scalar ? scalar::table \
                          : sse2::table)
#elif defined(__aarch64__)
#define LANEPACK_PICK(isa, table) ((isa) == Isa::neon ? neon::table : scalar::table)
#elif defined(LANEPACK_WEB)
#define LANEPACK_PICK(isa, table) wasm::table
#elif defined(__wasm__)
#define LANEPACK_PICK(isa, table) ((isa) == Isa::wasm ? wasm::table : scalar::table)
#else
#define LANEPACK_PICK(isa, table) scalar::table
#endif

// Defines `function`, which gives the `Type` named `table` of an instruction set.
// clang-format off
#define LANEPACK_DEFINE_DISPATCH(Type, table, function)  \
  namespace scalar { extern const Type table; }          \
  namespace sse2 { extern const Type table; }            \
  namespace avx2 { extern const Type table; }            \
  namespace avx512 { extern const Type table; }          \
  namespace neon { extern const Type table; }            \
  namespace wasm { extern const Type table; }            \
  const Type& function([[maybe_unused]] Isa isa) { return LANEPACK_PICK(isa, table); }
// clang-format on
