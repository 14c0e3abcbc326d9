#pragma once

#include "simd/types.hpp"

namespace lanepack {

// Whether both the CPU and the operating system support it.
bool isSupported(Isa isa);

}  // namespace lanepack
