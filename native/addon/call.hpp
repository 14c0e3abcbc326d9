// One call from JavaScript. This is the C API, because node-addon-api's wrappers cost more than decoding a
// short list. lib/ has checked the type of each array; lengths and contents are checked on this side.
#pragma once

#include <napi.h>

#include <algorithm>
#include <memory>
#include <new>
#include <span>
#include <vector>

#include "codecs/error.hpp"
#include "codecs/staging.hpp"

namespace lanepack {

// One for each loaded copy of lib/, so for each thread and realm.
struct Instance : std::enable_shared_from_this<Instance> {
  Napi::FunctionReference errorClass;
  Staging staging;

  // Null only if the thread is ending or an exception is pending, and then there is no more to do.
  napi_value createError(napi_env env, ErrorCode code, const char* message) const {
    napi_value constructor = nullptr, error = nullptr, arguments[2] = {};
    const bool created =
        napi_get_reference_value(env, errorClass, &constructor) == napi_ok &&
        napi_create_string_utf8(env, kErrorCodeNames[code], NAPI_AUTO_LENGTH, &arguments[0]) == napi_ok &&
        napi_create_string_utf8(env, message, NAPI_AUTO_LENGTH, &arguments[1]) == napi_ok &&
        napi_new_instance(env, constructor, 2, arguments, &error) == napi_ok;
    return created ? error : nullptr;
  }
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

  [[nodiscard]] Instance& instance() const { return *instance_; }
  [[nodiscard]] napi_value argument(size_t index) const { return arguments_[index]; }

  template <class T>
  [[nodiscard]] std::span<T> array(size_t index) const {
    return spanOf<T>(arguments_[index], index);
  }

  // The argument is a plain array, made by lib/.
  [[nodiscard]] u32 lengthOf(size_t index) const {
    u32 length = 0;
    require(napi_get_array_length(env_, arguments_[index], &length), index);
    return length;
  }

  // One of its elements, which is a typed array. Its length counts values of its own type, which `type` may
  // ask for.
  template <class T>
  [[nodiscard]] std::span<T> element(size_t index, u32 i, napi_typedarray_type* type = nullptr) const {
    napi_value value = nullptr;
    require(napi_get_element(env_, arguments_[index], i, &value), index);
    return spanOf<T>(value, index, type);
  }

  template <class T>
  [[nodiscard]] std::vector<std::span<T>> arrays(size_t index) const {
    std::vector<std::span<T>> all(lengthOf(index));
    for (u32 i = 0; i < all.size(); i++) all[i] = element<T>(index, i);
    return all;
  }

  // Returns several numbers by way of a Uint32Array.
  void fill(size_t index, std::initializer_list<size_t> numbers) const {
    const auto fields = array<u32>(index);
    std::copy_n(numbers.begin(), std::min(fields.size(), numbers.size()), fields.begin());
  }

  // The same by way of a Float64Array.
  void fillReals(size_t index, std::initializer_list<u64> numbers) const {
    const auto fields = array<double>(index);
    if (fields.size() < numbers.size()) fail(ERR_INVALID_ARGUMENT, "the array is too short");
    std::ranges::copy(numbers, fields.begin());
  }

  void takeStaged(std::span<std::byte> target) const {
    if (target.size() != staging().size()) fail(ERR_INVALID_ARGUMENT, "the target is not of the staged size");
    staging().moveTo(reinterpret_cast<u8*>(target.data()));
  }

  [[nodiscard]] u32 number(size_t index) const {
    u32 value = 0;
    require(napi_get_value_uint32(env_, arguments_[index], &value), index);
    return value;
  }

  [[nodiscard]] std::string text(size_t index) const { return Napi::String(env_, arguments_[index]); }

  // As UTF-8. `target` has room for a NUL after it. Returns its size.
  [[nodiscard]] size_t copyText(size_t index, bool isAscii, std::span<u8> target) const {
    size_t size = 0;
    const auto copy = isAscii ? napi_get_value_string_latin1 : napi_get_value_string_utf8;
    require(copy(env_, arguments_[index], reinterpret_cast<char*>(target.data()), target.size(), &size),
            index);
    return size;
  }

  // Quicker than text(), and lasts until the staging is used again.
  [[nodiscard]] std::string_view stagedText(size_t index) const {
    size_t units = 0;
    require(napi_get_value_string_utf16(env_, arguments_[index], nullptr, 0, &units), index);
    staging().clear();
    u8* const bytes = staging().reserve(3 * units + 1);
    return {reinterpret_cast<const char*>(bytes), copyText(index, false, {bytes, 3 * units + 1})};
  }

  [[nodiscard]] napi_value result(std::string_view text) const {
    napi_value value = nullptr;
    if (napi_create_string_utf8(env_, text.empty() ? "" : text.data(), text.size(), &value) != napi_ok)
      fail(ERR_LIMIT, "the result is longer than a string can be");
    return value;
  }

  [[nodiscard]] double real(size_t index) const {
    double value = 0;
    require(napi_get_value_double(env_, arguments_[index], &value), index);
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
      call.raise(ERR_OUT_OF_MEMORY, "out of memory");
    } catch (const std::length_error&) {
      call.raise(ERR_OUT_OF_MEMORY, "out of memory");
    } catch (const Napi::Error& error) {
      napi_throw(env, error.Value());
    }
    return nullptr;
  }

 private:
  static constexpr size_t kMaxArguments = 7;

  static void require(napi_status status, size_t index) {
    if (status != napi_ok)
      fail(ERR_INVALID_ARGUMENT, "argument ", index, " of a native call has the wrong type");
  }

  template <class T>
  std::span<T> spanOf(napi_value value, size_t index, napi_typedarray_type* type = nullptr) const {
    size_t length = 0;
    void* data = nullptr;
    require(napi_get_typedarray_info(env_, value, type, &length, &data, nullptr, nullptr), index);
    return {static_cast<T*>(data), length};
  }

  void raise(ErrorCode code, const char* message) const {
    instance_->staging.clear();
    if (napi_value error = instance_->createError(env_, code, message)) napi_throw(env_, error);
  }

  napi_env env_;
  Instance* instance_;
  napi_value arguments_[kMaxArguments];
};

struct Export {
  const char* name;
  napi_callback callback;
};

extern const std::span<const Export> kCodecCalls, kContainerCalls, kPostingCalls, kAsyncCalls, kBuilderCalls,
    kIndexCalls, kQueryCalls;

}  // namespace lanepack
