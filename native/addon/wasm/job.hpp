#pragma once

#include "addon/call.hpp"

namespace lanepack {

// There is no thread pool, so work runs at once, and its promise is settled from the start.
struct Job {
  template <class Work>
  static Value start(const Call& /*call*/, std::initializer_list<size_t> /*held*/, Work work) {
    host::returnPromise();
    const std::unique_ptr<Staging> staging = work();
    if (staging) host::returnBytes(staging->bytes().data(), staging->size());
    return nullptr;
  }
};

}  // namespace lanepack
