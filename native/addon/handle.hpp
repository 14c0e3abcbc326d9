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
  static napi_value create(const Call& call, Arguments&&... arguments) {
    std::shared_ptr<T> object = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    auto* handle = new Handle(std::move(object));
    const napi_value value = Napi::External<Handle>::New(call.env(), handle, [](Napi::Env env, Handle* own) {
      own->release(env);
      delete own;
    });
    handle->reportMemory(call.env());
    return value;
  }

  static Handle& of(const Call& call) { return *Napi::External<Handle>(call.env(), call.argument(0)).Data(); }

  // The argument is an array of handles.
  static std::vector<std::shared_ptr<T>> allOf(const Call& call, size_t index) {
    const Napi::Array handles(call.env(), call.argument(index));
    std::vector<std::shared_ptr<T>> all(handles.Length());
    for (u32 i = 0; i < all.size(); i++)
      all[i] = handles.Get(i).As<Napi::External<Handle>>().Data()->shared();
    return all;
  }

  [[nodiscard]] const std::shared_ptr<T>& shared() const {
    if (!object_) fail(ERR_CLOSED, "the index is closed");
    return object_;
  }

  // The garbage collector sees only a few bytes of a handle. Unless it is told of the rest, it has no reason
  // to look for those that were abandoned.
  void reportMemory(napi_env env) {
    constexpr int64_t kLeastChange = 64 << 10;
    const int64_t change = static_cast<int64_t>(object_ ? object_->footprint() : 0) - reported_;
    if (object_ && std::abs(change) < kLeastChange) return;
    int64_t total = 0;
    if (napi_adjust_external_memory(env, change, &total) == napi_ok) reported_ += change;
  }

  // Closes the handle, so that memory and mappings do not wait for the collector.
  std::shared_ptr<T> release(napi_env env) {
    std::shared_ptr<T> object = std::exchange(object_, nullptr);
    reportMemory(env);
    return object;
  }

 private:
  explicit Handle(std::shared_ptr<T> object) : object_(std::move(object)) {}

  std::shared_ptr<T> object_;
  int64_t reported_ = 0;
};

}  // namespace lanepack
