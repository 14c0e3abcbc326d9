#pragma once

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

// Where a decoder writes. With Delta, it sums the gaps on their way out.
template <bool Delta>
class Sink {
 public:
  explicit Sink(u32* values) : at_(values), total_(Vec::splat(0)) {}

  LANEPACK_INLINE void put(Vec values) {
    summed(values).store(at_);
    at_ += kLanes;
  }

  // `count` is 1 to kLanes.
  LANEPACK_INLINE void putFirst(Vec values, size_t count) {
    if constexpr (Delta) {
      values = prefixSum(values) + total_;
      u32 lanes[kLanes];
      values.store(lanes);
      total_ = Vec::splat(lanes[count - 1]);
    }
    storeFirst(at_, values, count);
    at_ += count;
  }

  LANEPACK_INLINE void putOne(u32 value) {
    if constexpr (Delta) {
      total_ = total_ + Vec::splat(value);
      value = firstLane(total_);
    }
    *at_++ = value;
  }

  // From a buffer that a wide load may overrun.
  LANEPACK_INLINE void putAll(const u32* values, size_t count) {
    size_t i = 0;
    for (; i + kLanes <= count; i += kLanes) put(Vec::load(values + i));
    if (i < count) putFirst(Vec::load(values + i), count - i);
  }

  // A decoder may also write a block at next() itself, and commit it while it is still in the cache.
  [[nodiscard]] u32* next() const { return at_; }

  LANEPACK_INLINE void commit(size_t count) {
    if constexpr (Delta) {
      for (; count >= kLanes; count -= kLanes) put(Vec::load(at_));
      if (count > 0) putFirst(loadFirst(at_, count), count);
    } else {
      at_ += count;
    }
  }

 private:
  LANEPACK_INLINE Vec summed(Vec values) {
    if constexpr (Delta) {
      // Only one addition waits for the previous register.
      const Vec sums = prefixSum(values), before = total_;
      total_ = total_ + splatLast(sums);
      return sums + before;
    }
    return values;
  }

  u32* at_;
  Vec total_;
};

}  // namespace lanepack::LANEPACK_ISA
