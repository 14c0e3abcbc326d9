#include "addon/cpu.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

namespace lanepack {
namespace {

#if defined(__x86_64__)

struct Leaf {
  u32 eax = 0, ebx = 0, ecx = 0, edx = 0;
};

// All zeros for a leaf that the CPU lacks.
Leaf cpuid(u32 number) {
  Leaf leaf;
  __get_cpuid_count(number, 0, &leaf.eax, &leaf.ebx, &leaf.ecx, &leaf.edx);
  return leaf;
}

// The registers that the operating system saves when it switches threads.
u32 savedRegisters() {
  u32 low = 0, high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

bool hasAll(u32 bits, u32 wanted) { return (bits & wanted) == wanted; }

// The features are the ones that CMakeLists.txt lets the compiler use.
Isa detectWidest() {
  constexpr u32 kYmmState = 0x06, kZmmState = 0xe6;
  const Leaf basic = cpuid(1), extended = cpuid(7);
  if (!hasAll(basic.ecx, bit_SSE3 | bit_SSSE3)) return Isa::sse2;

  const bool avx2 =
      hasAll(basic.ecx, bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_PCLMUL | bit_OSXSAVE | bit_AVX) &&
      hasAll(extended.ebx, bit_AVX2 | bit_BMI | bit_BMI2) && hasAll(cpuid(0x80000001).ecx, bit_LZCNT) &&
      hasAll(savedRegisters(), kYmmState);
  if (!avx2) return Isa::ssse3;

  const bool avx512 =
      hasAll(extended.ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL) &&
      hasAll(extended.ecx, bit_AVX512VBMI | bit_AVX512VBMI2 | bit_AVX512BITALG | bit_AVX512VPOPCNTDQ |
                               bit_GFNI | bit_VPCLMULQDQ) &&
      hasAll(savedRegisters(), kZmmState);
  return avx512 ? Isa::avx512 : Isa::avx2;
}

#elif defined(__aarch64__) && defined(__linux__)

// The checksum's instructions were optional in the first 64-bit ARM CPUs.
Isa detectWidest() { return (getauxval(AT_HWCAP) & HWCAP_CRC32) != 0 ? Isa::neon : Isa::scalar; }

#elif defined(__aarch64__) && defined(__ARM_FEATURE_CRC32)

Isa detectWidest() { return Isa::neon; }

#elif defined(__wasm__)

Isa detectWidest() { return Isa::wasm; }

#else

Isa detectWidest() { return Isa::scalar; }

#endif

}  // namespace

bool isSupported(Isa isa) {
  static const Isa widest = detectWidest();
#ifdef LANEPACK_WEB
  if (isa == Isa::scalar) return false;
#endif
  return widest >= Isa::neon ? isa == Isa::scalar || isa == widest : isa <= widest;
}

}  // namespace lanepack
