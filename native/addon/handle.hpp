// A native object that JavaScript holds, as argument 0 of its calls.
#pragma once

#include <cstdlib>
#include <utility>

#include "addon/call.hpp"

namespace lanepack {

// T has footprint(), its size in bytes. Running work shares the object, so closing it meanwhile is safe.
template <class T>
class Handle {
 public:
  template <class... Arguments>
  static Value create(const Call& call, Arguments&&... arguments) {
    auto owned = std::make_unique<Handle>();
    Handle& handle = *owned;
    handle.object_ = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    const Value value = call.wrap(std::move(owned));
    handle.reportMemory(call);
    return value;
  }

  static Handle& of(const Call& call) { return *static_cast<Handle*>(call.unwrap()); }

  // The argument is an array of handles.
  static std::vector<std::shared_ptr<T>> allOf(const Call& call, size_t index) {
    std::vector<std::shared_ptr<T>> all(call.lengthOf(index));
    for (u32 i = 0; i < all.size(); i++) all[i] = static_cast<Handle*>(call.unwrap(index, i))->shared();
    return all;
  }

  [[nodiscard]] const std::shared_ptr<T>& shared() const {
    if (!object_) fail(ERR_CLOSED, "the index is closed");
    return object_;
  }

  // Tells the garbage collector.
  void reportMemory(const Call& call) {
    constexpr int64_t kLeastChange = 64 << 10;
    const auto bytes = static_cast<int64_t>(object_ ? object_->footprint() : 0);
    if (!object_ || std::abs(bytes - weight.bytes()) >= kLeastChange) call.setWeight(weight, bytes);
  }

  // Closes the handle, so that memory and mappings do not wait for the collector.
  std::shared_ptr<T> release(const Call& call) {
    std::shared_ptr<T> object = std::exchange(object_, nullptr);
    reportMemory(call);
    return object;
  }

  Weight weight;

 private:
  std::shared_ptr<T> object_;
};

}  // namespace lanepack
