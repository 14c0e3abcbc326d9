// Doubling an array of millions takes long enough to stall the event loop. So the builder notices when one is
// nearly full, and the thread pool grows it ahead of need.
#pragma once

#include <vector>

#include "simd/types.hpp"

namespace lanepack {

// Smaller arrays grow in a millisecond or two, wherever they are.
constexpr bool isNearlyFull(size_t size, size_t capacity) {
  return capacity >= 1 << 17 && size > capacity / 8 * 7;
}

template <class T>
bool isNearlyFull(const std::vector<T>& items) {
  return isNearlyFull(items.size(), items.capacity());
}

template <class T>
void growIfNearlyFull(std::vector<T>& items) {
  if (isNearlyFull(items)) items.reserve(2 * items.capacity());
}

}  // namespace lanepack
