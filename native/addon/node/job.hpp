#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "addon/call.hpp"

namespace lanepack {

// Runs work on the thread pool, and settles a promise with the bytes that it returns, if any. This is the C
// API, because a worker may end meanwhile: then every step fails harmlessly, where the wrappers would throw.
// Node waits for running work before it frees a worker's heap.
class Job {
 public:
  using Work = std::function<std::unique_ptr<Staging>()>;

  // `held` are the arguments that the work uses.
  static napi_value start(const Call& call, std::initializer_list<size_t> held, Work work) {
    std::unique_ptr<Job> job(new Job(call, std::move(work)));
    for (const size_t index : held)
      job->held_.push_back(Napi::Persistent(Napi::Object(call.env(), call.argument(index))));
    napi_value promise = nullptr;
    const Napi::String name = Napi::String::New(call.env(), "lanepack");
    if (napi_create_async_work(call.env(), nullptr, name, execute, complete, job.get(), &job->handle_) !=
            napi_ok ||
        napi_create_promise(call.env(), &job->deferred_, &promise) != napi_ok ||
        napi_queue_async_work(call.env(), job->handle_) != napi_ok) {
      fail(ERR_OUT_OF_MEMORY, "could not start work on the thread pool");
    }
    // complete() takes it back.
    static_cast<void>(job.release());
    return promise;
  }

  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() {
    if (handle_ != nullptr) napi_delete_async_work(env_, handle_);
  }

 private:
  Job(const Call& call, Work work)
      : env_(call.env()), instance_(call.instance().shared_from_this()), work_(std::move(work)) {}

  static void execute(napi_env /*env*/, void* data) {
    Job& job = *static_cast<Job*>(data);
    try {
      job.bytes_ = job.work_();
    } catch (const Error& error) {
      job.error_ = error;
    } catch (const std::bad_alloc&) {
      job.error_ = Error(ERR_OUT_OF_MEMORY, "out of memory");
    } catch (const std::length_error&) {
      job.error_ = Error(ERR_OUT_OF_MEMORY, "out of memory");
    }
  }

  static void complete(napi_env env, napi_status /*status*/, void* data) {
    const std::unique_ptr<Job> job(static_cast<Job*>(data));
    napi_value outcome = job->error_
                             ? job->instance_->createError(env, job->error_->code, job->error_->what())
                             : job->result();
    if (outcome != nullptr)
      (job->error_ ? napi_reject_deferred : napi_resolve_deferred)(env, job->deferred_, outcome);
  }

  napi_value result() {
    napi_value value = nullptr;
    napi_get_undefined(env_, &value);
    if (!bytes_) return value;
    const auto bytes = bytes_->bytes();
    const auto release = [](napi_env, void*, void* staging) { delete static_cast<Staging*>(staging); };
    const napi_status status = napi_create_external_buffer(env_, bytes.size(), const_cast<u8*>(bytes.data()),
                                                           release, bytes_.get(), &value);
    // Some runtimes allow no memory from outside. After other failures Node may have called `release`.
    if (status == napi_no_external_buffers_allowed) {
      napi_create_buffer_copy(env_, bytes.size(), bytes.data(), nullptr, &value);
    } else if (status == napi_ok || status == napi_generic_failure) {
      static_cast<void>(bytes_.release());
    }
    return value;
  }

  napi_env env_;
  std::shared_ptr<Instance> instance_;
  Work work_;
  std::vector<Napi::ObjectReference> held_;
  napi_async_work handle_ = nullptr;
  napi_deferred deferred_ = nullptr;
  std::unique_ptr<Staging> bytes_;
  std::optional<Error> error_;
};

}  // namespace lanepack
