#pragma once

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {

// Where a decoder writes. With Delta, it sums the gaps on their way out. A Clipped sink takes whole
// registers and drops what lies past its count.
template <bool Delta, bool Clipped = false>
class Sink {
 public:
  static constexpr bool kDelta = Delta, kClipped = Clipped;

  explicit Sink(u32* values, Vec total = Vec::splat(0), size_t count = 0)
      : at_(values), left_(count), total_(total) {}

  [[nodiscard]] Sink<Delta, true> clipped(size_t count) const {
    return Sink<Delta, true>(at_, total_, count);
  }

  [[nodiscard]] u32 last() const { return firstLane(total_); }

  // Makes the next gap count from `distance` further on.
  LANEPACK_INLINE void skip(u32 distance) { total_ = total_ + Vec::splat(distance); }

  LANEPACK_INLINE void put(Vec values) {
    if constexpr (Delta) values = summed(values);
    store(values);
  }

  template <class Lane>
  LANEPACK_INLINE void putAs(Vec values) {
    if constexpr (sizeof(Lane) == 4) {
      put(values);
    } else if constexpr (Delta) {
      putPairs(values & Vec::splat(0xffff), values >> 16);
    } else {
      store(widen(values));
    }
  }

  // Two registers of values, as the first and the second of each pair. Summing pairs halves the work.
  LANEPACK_INLINE void putPairs(Vec firsts, Vec seconds) {
    if constexpr (Delta) {
      const Vec ends = summed(firsts + seconds);
      store(interleave(ends - seconds, ends));
    } else {
      store(interleave(firsts, seconds));
    }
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
  // Only one addition waits for the previous register.
  LANEPACK_INLINE Vec summed(Vec gaps) {
    const Vec sums = prefixSum(gaps), before = total_;
    total_ = total_ + splatLast(sums);
    return sums + before;
  }

  LANEPACK_INLINE void store(Vec values) {
    size_t count = kLanes;
    if constexpr (Clipped) {
      count = lesser(kLanes, left_);
      left_ -= count;
      storeFirst(at_, values, count);
    } else {
      values.store(at_);
    }
    at_ += count;
  }

  LANEPACK_INLINE void store(TwoVecs both) {
    store(both.first);
    store(both.second);
  }

  u32* at_;
  size_t left_;
  Vec total_;
};

}  // namespace lanepack::LANEPACK_ISA
