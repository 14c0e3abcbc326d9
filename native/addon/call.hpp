// One call from JavaScript. This is the C API, because node-addon-api's wrappers cost more than decoding a
// short list. lib/ has checked the type of each array; lengths and contents are checked on this side.
#pragma once

#include <napi.h>

#include <new>
#include <span>

#include "codecs/error.hpp"
#include "codecs/staging.hpp"

namespace lanepack {

// One for each loaded copy of lib/, so for each thread and realm.
struct Instance {
  Napi::FunctionReference errorClass;
  Staging staging;
};

class Call {
 public:
  Call(napi_env env, napi_callback_info info) : env_(env) {
    size_t count = kMaxArguments;
    void* instance = nullptr;
    napi_get_cb_info(env, info, &count, arguments_, nullptr, &instance);
    instance_ = static_cast<Instance*>(instance);
  }

  [[nodiscard]] Napi::Env env() const { return env_; }
  [[nodiscard]] Staging& staging() const { return instance_->staging; }

  template <class T>
  [[nodiscard]] std::span<T> array(size_t index) const {
    size_t length = 0;
    void* data = nullptr;
    require(napi_get_typedarray_info(env_, arguments_[index], nullptr, &length, &data, nullptr, nullptr),
            index);
    return {static_cast<T*>(data), length};
  }

  [[nodiscard]] u32 number(size_t index) const {
    u32 value = 0;
    require(napi_get_value_uint32(env_, arguments_[index], &value), index);
    return value;
  }

  [[nodiscard]] napi_value result(size_t number) const {
    napi_value value = nullptr;
    if (number <= INT32_MAX) {
      napi_create_int32(env_, static_cast<int32_t>(number), &value);
    } else {
      napi_create_double(env_, static_cast<double>(number), &value);
    }
    return value;
  }

  // Runs Body, and turns what it throws into a LanepackError.
  template <napi_value (*Body)(const Call&)>
  static napi_value guarded(napi_env env, napi_callback_info info) {
    const Call call(env, info);
    try {
      return Body(call);
    } catch (const Error& error) {
      call.raise(error.code, error.what());
    } catch (const std::bad_alloc&) {
      call.raise("ERR_OUT_OF_MEMORY", "out of memory");
    } catch (const Napi::Error& error) {
      napi_throw(env, error.Value());
    }
    return nullptr;
  }

 private:
  static constexpr size_t kMaxArguments = 5;

  static void require(napi_status status, size_t index) {
    if (status != napi_ok)
      fail("ERR_INVALID_ARGUMENT", "argument ", index, " of a native call has the wrong type");
  }

  // Each step fails only if the thread is ending or an exception is pending, and then there is no more to do.
  void raise(const char* code, const char* message) const {
    instance_->staging.clear();
    napi_value errorClass = nullptr, error = nullptr, arguments[2] = {};
    if (napi_get_reference_value(env_, instance_->errorClass, &errorClass) == napi_ok &&
        napi_create_string_utf8(env_, code, NAPI_AUTO_LENGTH, &arguments[0]) == napi_ok &&
        napi_create_string_utf8(env_, message, NAPI_AUTO_LENGTH, &arguments[1]) == napi_ok &&
        napi_new_instance(env_, errorClass, 2, arguments, &error) == napi_ok) {
      napi_throw(env_, error);
    }
  }

  napi_env env_;
  Instance* instance_;
  napi_value arguments_[kMaxArguments];
};

}  // namespace lanepack
