#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "simd/types.hpp"

namespace lanepack {

// Numbers distinct strings in the order that they come. It takes a quarter of the memory of a standard map.
class StringTable {
 public:
  [[nodiscard]] size_t size() const { return ends_.size(); }
  [[nodiscard]] size_t memory() const {
    return bytes_.capacity() + 8 * (ends_.capacity() + slots_.capacity());
  }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  [[nodiscard]] const std::vector<u64>& ends() const { return ends_; }

  std::string_view operator[](size_t number) const {
    const size_t start = number == 0 ? 0 : ends_[number - 1];
    return {bytes_.data() + start, ends_[number] - start};
  }

  // Its number, which is the last if it is new.
  size_t add(std::string_view text) {
    if (2 * size() >= slots_.size()) grow();
    const auto hash = static_cast<u32>(std::hash<std::string_view>()(text));
    for (size_t at = hash;; at++) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.number == kFree) {
        bytes_ += text;
        ends_.push_back(bytes_.size());
        slot = {hash, static_cast<u32>(size() - 1)};
      }
      if (slot.hash == hash && (*this)[slot.number] == text) return slot.number;
    }
  }

 private:
  static constexpr u32 kFree = ~0U;

  struct Slot {
    u32 hash = 0, number = kFree;
  };

  void grow() {
    std::vector<Slot> grown(std::max<size_t>(16, 2 * slots_.size()));
    for (const Slot slot : slots_) {
      if (slot.number == kFree) continue;
      size_t at = slot.hash;
      while (grown[at & (grown.size() - 1)].number != kFree) at++;
      grown[at & (grown.size() - 1)] = slot;
    }
    slots_ = std::move(grown);
  }

  std::string bytes_;
  std::vector<u64> ends_;
  std::vector<Slot> slots_;
};

}  // namespace lanepack
