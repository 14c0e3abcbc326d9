// Takes decoded values to the part of the caller's array that wants them, as they are or as doubles.
#pragma once

#include <algorithm>
#include <span>

#include "codecs/error.hpp"
#include "container/transform.hpp"

namespace lanepack {

// U is the unsigned type of the stored size. Places count from the start of the current chunk.
template <class U>
class Delivery {
 public:
  // The target wants the values from `start` on. Errors count them from `first`.
  template <class T>
  Delivery(std::span<T> target, size_t start, size_t first, bool isSigned, Isa isa)
      : kernels_(transformKernelsFor<U>(isa)),
        start_(start),
        end_(start + target.size()),
        first_(first),
        isSigned_(isSigned) {
    if constexpr (std::is_same_v<T, double>) {
      doubles_ = target.data();
    } else {
      integers_ = reinterpret_cast<U*>(target.data());
    }
  }

  void startChunk(size_t from) { chunk_ = from; }

  // Where those values can be written with nothing left to deliver, or null.
  [[nodiscard]] U* placeOf(size_t place, size_t count) const {
    const size_t from = chunk_ + place;
    return integers_ != nullptr && from >= start_ && from + count <= end_ ? integers_ + (from - start_)
                                                                          : nullptr;
  }

  void deliver(const U* values, size_t place, size_t count) const {
    const size_t from = std::max(chunk_ + place, start_), end = std::min(chunk_ + place + count, end_);
    if (from >= end) return;
    const U* const wanted = values + (from - chunk_ - place);
    if (integers_ != nullptr) {
      std::copy_n(wanted, end - from, integers_ + (from - start_));
      return;
    }
    const size_t done = kernels_.toDoubles(wanted, end - from, isSigned_, doubles_ + (from - start_));
    if (done == end - from) return;
    const u64 value = wanted[done];
    fail(ERR_INVALID_VALUE, "the value at index ", first_ + from + done, " is ",
         isSigned_ ? std::to_string(static_cast<int64_t>(value)) : std::to_string(value),
         ", which is not a safe integer; read the data as its own type");
  }

 private:
  const TransformKernels<U>& kernels_;
  U* integers_ = nullptr;
  double* doubles_ = nullptr;
  size_t start_, end_, first_, chunk_ = 0;
  bool isSigned_;
};

}  // namespace lanepack
