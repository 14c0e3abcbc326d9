// One call from JavaScript. lib/ has checked the type of each array; lengths and contents are checked on this
// side. Each back end has its own HostCall, and node/host_call.hpp says what the methods do.
#pragma once

#include <algorithm>
#include <vector>

#ifdef __wasm__
#include "addon/wasm/host_call.hpp"
#else
#include "addon/node/host_call.hpp"
#endif

namespace lanepack {

class Call : public HostCall {
 public:
  using HostCall::HostCall;

  // Runs Body, and turns what it throws into a LanepackError.
  template <Value (*Body)(const Call&)>
  static constexpr Callback guarded = enter<Call, Body>;

  // The argument is an array of Uint32Arrays.
  [[nodiscard]] std::vector<std::span<const u32>> arrays(size_t index) const {
    std::vector<std::span<const u32>> all(lengthOf(index));
    for (u32 i = 0; i < all.size(); i++) all[i] = element(index, i).words();
    return all;
  }

  // Returns several numbers by way of a Uint32Array.
  void fill(size_t index, std::initializer_list<u64> numbers) const {
    const auto fields = array<u32>(index);
    std::copy_n(numbers.begin(), std::min(fields.size(), numbers.size()), fields.begin());
  }

  // The same by way of a Float64Array, which it returns.
  std::span<double> fillReals(size_t index, std::initializer_list<u64> numbers) const {
    const auto fields = array<double>(index);
    if (fields.size() < numbers.size()) fail(ERR_INVALID_ARGUMENT, "the array is too short");
    std::ranges::copy(numbers, fields.begin());
    return fields;
  }

  // As UTF-8. It lasts until the staging is used again.
  [[nodiscard]] std::string_view stagedText(size_t index) const {
    const size_t room = 3 * unitsOf(index) + 1;
    staging().clear();
    u8* const bytes = staging().reserve(room);
    return {reinterpret_cast<const char*>(bytes), copyText(index, false, {bytes, room})};
  }

  [[nodiscard]] std::string text(size_t index) const { return std::string(stagedText(index)); }
};

struct Export {
  const char* name;
  Callback callback;
};

extern const std::span<const Export> kCodecCalls, kContainerCalls, kPostingCalls, kAsyncCalls, kBuilderCalls,
    kIndexCalls, kQueryCalls;

}  // namespace lanepack
