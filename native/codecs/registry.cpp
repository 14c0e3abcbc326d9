#include "codecs/registry.hpp"

namespace lanepack {

#define DECLARE(isa, kernel)  \
  namespace isa {             \
  extern const Kernel kernel; \
  }
#define CODEC(id, name, kernel, shortLists, file, isas) \
  DECLARE(scalar, kernel)                               \
  DECLARE(sse2, kernel)                                 \
  DECLARE(ssse3, kernel)                                \
  DECLARE(avx2, kernel) DECLARE(avx512, kernel) DECLARE(neon, kernel) DECLARE(wasm, kernel)
#include "codecs/registry.def"
#undef CODEC

namespace {

#if defined(__x86_64__)
enum IsaFlag : u8 { SCALAR = 1, SSE2 = 2, SSSE3 = 4, AVX2 = 8, AVX512 = 16, NEON = 0, WASM = 0 };
#elif defined(__aarch64__)
enum IsaFlag : u8 { SCALAR = 1, SSE2 = 0, SSSE3 = 0, AVX2 = 0, AVX512 = 0, NEON = 2, WASM = 0 };
#elif defined(__wasm__)
enum IsaFlag : u8 { SCALAR = 1, SSE2 = 0, SSSE3 = 0, AVX2 = 0, AVX512 = 0, NEON = 0, WASM = 2 };
#else
enum IsaFlag : u8 { SCALAR = 1, SSE2 = 0, SSSE3 = 0, AVX2 = 0, AVX512 = 0, NEON = 0, WASM = 0 };
#endif

// The module for the web has to be small, so it has only the best kernel of each codec.
#ifdef LANEPACK_WEB
constexpr bool kKeepsScalar = false;
#else
constexpr bool kKeepsScalar = true;
#endif

// A discarded `if constexpr` branch may name a kernel that was never compiled.
#define CHOOSE(isa, flag, kernel, isas)                      \
  if constexpr (((isas) & (flag)) != 0) best = &isa::kernel; \
  entry.kernels[static_cast<size_t>(Isa::isa)] = best;

#define CODEC(id, name, kernel, shortLists, file, isas)     \
  [] {                                                      \
    const Kernel* best = &scalar::kernel;                   \
    CodecEntry entry{id, name, ShortLists::shortLists, {}}; \
    entry.kernels.fill(best);                               \
    CHOOSE(sse2, SSE2, kernel, isas)                        \
    CHOOSE(ssse3, SSSE3, kernel, isas)                      \
    CHOOSE(avx2, AVX2, kernel, isas)                        \
    CHOOSE(avx512, AVX512, kernel, isas)                    \
    CHOOSE(neon, NEON, kernel, isas)                        \
    CHOOSE(wasm, WASM, kernel, isas)                        \
    if (!kKeepsScalar) entry.kernels.fill(best);            \
    return entry;                                           \
  }(),

constexpr CodecEntry kCodecs[] = {
#include "codecs/registry.def"
};

constexpr auto kById = [] {
  std::array<const CodecEntry*, kCodecIdCount> byId{};
  for (const CodecEntry& codec : kCodecs) byId.at(codec.id) = &codec;
  return byId;
}();

}  // namespace

std::span<const CodecEntry> allCodecs() { return kCodecs; }

const CodecEntry* findCodec(size_t id) { return id < kById.size() ? kById[id] : nullptr; }

}  // namespace lanepack
