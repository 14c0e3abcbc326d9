#pragma once

#include <atomic>

#include "addon/call.hpp"

namespace lanepack {

// The argument is a Uint8Array, whose first byte JavaScript sets to 1 to cancel work.
inline const std::atomic<bool>& cancellationOf(const Call& call, size_t index) {
  static_assert(sizeof(std::atomic<bool>) == 1);
  const auto flag = call.array<const std::atomic<bool>>(index);
  if (flag.empty()) fail(ERR_INVALID_ARGUMENT, "the flag has no byte");
  return flag[0];
}

}  // namespace lanepack
