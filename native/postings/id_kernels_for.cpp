// Picks among the copies of id_kernels.cpp, which is compiled once for each instruction set.
#include "postings/id_kernels.hpp"

namespace lanepack {

namespace scalar {
extern const IdKernels kIdKernels;
}
namespace sse2 {
extern const IdKernels kIdKernels;
}
namespace avx2 {
extern const IdKernels kIdKernels;
}
namespace avx512 {
extern const IdKernels kIdKernels;
}
namespace neon {
extern const IdKernels kIdKernels;
}

const IdKernels& idKernelsFor([[maybe_unused]] Isa isa) {
#if defined(__x86_64__)
  if (isa == Isa::avx512) return avx512::kIdKernels;
  if (isa == Isa::avx2) return avx2::kIdKernels;
  if (isa != Isa::scalar) return sse2::kIdKernels;
#elif defined(__aarch64__)
  if (isa == Isa::neon) return neon::kIdKernels;
#endif
  return scalar::kIdKernels;
}

}  // namespace lanepack
