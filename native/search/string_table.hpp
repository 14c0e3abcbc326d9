#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "codecs/staging.hpp"
#include "search/checked_file.hpp"
#include "search/growth.hpp"

namespace lanepack {

// Numbers distinct strings in the order that they come. It takes a quarter of the memory of a standard map.
class StringTable {
 public:
  [[nodiscard]] size_t size() const { return ends_.size(); }
  [[nodiscard]] size_t memory() const { return bytes_.size() + 8 * (ends_.capacity() + slots_.capacity()); }
  [[nodiscard]] std::span<const u8> bytes() const { return bytes_.bytes(); }
  [[nodiscard]] const std::vector<u64>& ends() const { return ends_; }

  std::string_view operator[](size_t number) const { return between(startOf(number), ends_[number]); }

  // Its number, which is the last if it is new.
  size_t add(std::string_view text) {
    return numberOf(text, [&] { bytes_.append(bytesOf(text)); });
  }

  // A string may also come in pieces, so that a huge one is never held twice. No add() may come in between.
  void addPiece(std::string_view piece) { bytes_.append(bytesOf(piece)); }
  [[nodiscard]] bool hasPieces() const { return bytes_.size() > startOf(size()); }
  size_t endPieces() {
    const size_t number = numberOf(between(startOf(size()), bytes_.size()), [] {});
    // If the string was known, its pieces go.
    bytes_.dropFrom(ends_.back());
    return number;
  }

  [[nodiscard]] bool isCrowded() const {
    return isNearlyFull(ends_) || slotsAreCrowded() || bytesAreCrowded();
  }
  void makeRoom() {
    growIfNearlyFull(ends_);
    if (slotsAreCrowded()) grow();
    if (bytesAreCrowded()) bytes_.reserve(bytes_.size());
  }

 private:
  static constexpr u32 kFree = ~0U;

  struct Slot {
    u32 hash = 0, number = kFree;
  };

  [[nodiscard]] size_t startOf(size_t number) const { return number == 0 ? 0 : ends_[number - 1]; }
  [[nodiscard]] std::string_view between(size_t start, size_t end) const {
    return {reinterpret_cast<const char*>(bytes_.bytes().data()) + start, end - start};
  }

  [[nodiscard]] bool slotsAreCrowded() const { return isNearlyFull(size(), slots_.size() / 2); }
  [[nodiscard]] bool bytesAreCrowded() const {
    return isNearlyFull(bytes_.size() / 8, bytes_.capacity() / 8);
  }

  // If the text is new, store() has to leave it at the end of bytes_.
  template <class Store>
  size_t numberOf(std::string_view text, Store store) {
    if (2 * size() >= slots_.size()) grow();
    const auto hash = static_cast<u32>(std::hash<std::string_view>()(text));
    for (size_t at = hash;; at++) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.number == kFree) {
        store();
        ends_.push_back(bytes_.size());
        slot = {hash, static_cast<u32>(size() - 1)};
        return slot.number;
      }
      if (slot.hash == hash && (*this)[slot.number] == text) return slot.number;
    }
  }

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

  // It grows by realloc, which moves large blocks without a copy.
  Staging bytes_;
  std::vector<u64> ends_;
  std::vector<Slot> slots_;
};

}  // namespace lanepack
