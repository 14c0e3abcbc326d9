#pragma once

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

// What an encoder reads: the values or their gaps, a block at a time.
class Source {
 public:
  // Blocks are padded with zeros to a multiple of this many values.
  static constexpr size_t kPadding = 64;

  Source(const u32* values, bool delta) : at_(values), delta_(delta) {}

  // The next `count` values, in place if that is possible and in `buffer` if not.
  LANEPACK_INLINE const u32* next(size_t count, u32* buffer) {
    if (delta_ || count % kPadding != 0) {
      copy(count, buffer);
      return buffer;
    }
    for (size_t i = 0; i < count; i += kPadding) prefetchAhead<4 * kPadding>(at_ + i);
    at_ += count;
    return at_ - count;
  }

  LANEPACK_INLINE void copy(size_t count, u32* buffer) {
    for (size_t i = 0; i < count; i += kPadding) prefetchAhead<4 * kPadding>(at_ + i);
    const size_t whole = count - count % kLanes;
    if (delta_) {
      Vec before = Vec::splat(last_);
      for (size_t i = 0; i < whole; i += kLanes) {
        const Vec current = Vec::load(at_ + i), previous = predecessors(current, before);
        descents_ |= lanesAbove(previous, current);
        (current - previous).store(buffer + i);
        before = current;
      }
      if (whole < count) {
        const Vec current = loadFirst(at_ + whole, count - whole), previous = predecessors(current, before);
        descents_ |= lanesAbove(previous, current) & lowBits(count - whole);
        ((current - previous) & firstLanes(count - whole)).store(buffer + whole);
      }
      if (count > 0) last_ = at_[count - 1];
    } else {
      for (size_t i = 0; i < whole; i += kLanes) Vec::load(at_ + i).store(buffer + i);
      if (whole < count) loadFirst(at_ + whole, count - whole).store(buffer + whole);
    }
    if (count % kPadding != 0) {
      for (size_t i = 0; i < kPadding; i += kLanes) Vec::splat(0).store(buffer + roundUp(count, kLanes) + i);
    }
    at_ += count;
  }

  LANEPACK_INLINE u32 nextOne() {
    const u32 value = *at_++, previous = last_;
    descents_ |= u32{value < previous};
    if (delta_) last_ = value;
    return value - previous;
  }

  [[nodiscard]] bool takesGaps() const { return delta_; }
  [[nodiscard]] bool inOrder() const { return descents_ == 0; }

 private:
  const u32* at_;
  bool delta_;
  u32 last_ = 0;
  u32 descents_ = 0;
};

// A buffer that Source can fill with up to `Count` values, and that wide loads may overrun.
template <size_t Count>
struct alignas(64) Block {
  u32 values[Count + Source::kPadding + kLanes];
};

// Calls action(values, length) for each block of up to Count values.
template <size_t Count, class Action>
LANEPACK_INLINE void forEachBlock(Source& source, size_t count, Action action) {
  for (size_t done = 0; done < count; done += Count) {
    const size_t length = lesser(Count, count - done);
    Block<Count> block;
    action(source.next(length, block.values), length);
  }
}

// The bit width of each quadruple's pseudo maximum, up to the block's padded length.
LANEPACK_INLINE void quadWidths(const u32* block, size_t count, u8* widths) {
  for (size_t i = 0; i < count; i += 4 * kLanes) storeBitWidths(widths + i / 4, quadMaxima(block + i));
}

// The bit width of the largest of `count` values of a block, or of their padding.
LANEPACK_INLINE u32 widestOf(const u32* block, size_t count) {
  Vec all = Vec::splat(0);
  for (size_t i = 0; i < count; i += kLanes) all = all | Vec::load(block + i);
  return bitWidth(orLanes(all));
}

}  // namespace lanepack::LANEPACK_ISA
