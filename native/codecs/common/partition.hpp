// Frames of varying length, for AFOR, VSEncoding and their Group forms. A frame's control byte is its width
// less 1, plus 32 times the number of its length.
#pragma once

#include "simd/simd.hpp"

namespace lanepack::LANEPACK_ISA {

// Lengths are in slots, and a slot is kSlot items: values, or quadruples for a Group codec.
struct AforLengths {
  static constexpr size_t kSlot = 8;
  static constexpr u8 kSlots[] = {1, 2, 4};
};

struct VsLengths {
  static constexpr size_t kSlot = 1;
  static constexpr u8 kSlots[] = {1, 2, 4, 8, 12, 16, 32, 64};
};

template <class Lengths>
struct Frames {
  static constexpr size_t kKinds = sizeof Lengths::kSlots,
                          kLongest = Lengths::kSlot * Lengths::kSlots[kKinds - 1];
  // Each run of this many items is partitioned by itself, so that it stays in the cache until it is packed.
  static constexpr size_t kRun = 1024;

  static constexpr u32 widthOf(size_t control) { return control % 32 + 1; }

  // In items. Zero for a byte that is no frame.
  LANEPACK_INLINE static size_t lengthOf(size_t control) {
    static constexpr Table<u8, 8> kItems(
        [](size_t kind) { return kind < kKinds ? Lengths::kSlot * Lengths::kSlots[kind] : 0; });
    return kItems[control / 32];
  }

  // Finds the partition with the fewest bits, by dynamic programming from the end, and calls
  // emit(control, first item) for each frame. The longer first frame wins a tie. `widths` has room for 8
  // more.
  template <size_t ItemValues, class Emit>
  LANEPACK_INLINE static void partition(u8* widths, size_t items, Emit emit) {
    constexpr size_t kSlot = Lengths::kSlot, kMost = kRun / kSlot, kReach = Lengths::kSlots[kKinds - 1];
    const size_t slots = ceilDiv(items, kSlot);
    storeAs(widths + items, u64{0});

    // For each length, the widest item from each slot on. A length is the one before, twice, overlapping.
    alignas(64) u8 widest[kKinds][kMost + 2 * sizeof(Vec) + kReach];
    for (size_t slot = 0; slot < slots; slot++) {
      u8 own = 1;
      for (size_t i = 0; i < kSlot; i++) own = greater(own, widths[slot * kSlot + i]);
      widest[0][slot] = own;
    }
    for (size_t kind = 1; kind < kKinds; kind++) {
      std::memset(widest[kind - 1] + slots, 1, sizeof(Bytes) + kReach / 2);
      const u8 *early = widest[kind - 1], *late = early + Lengths::kSlots[kind] - Lengths::kSlots[kind - 1];
      for (size_t i = 0; i < slots; i += sizeof(Bytes))
        storeAs(widest[kind] + i, greater(loadAs<Bytes>(early + i), loadAs<Bytes>(late + i)));
    }

    // The bits from each slot to the end, above the kind of the first frame, inverted. No frame passes the
    // end.
    u32 best[kMost + kReach];
    for (size_t i = 0; i < kReach; i++) best[slots + i] = i == 0 ? 0 : 1 << 30;
    for (size_t slot = slots; slot-- > 0;) {
      u32 least = ~0U;
#pragma GCC unroll 8
      for (size_t shorter = 0; shorter < kKinds; shorter++) {
        // The shortest last, because it waits for the slot just done.
        const size_t kind = kKinds - 1 - shorter;
        const size_t length = kSlot * Lengths::kSlots[kind],
                     held = kSlot == 1 ? length : lesser(length, items - slot * kSlot);
        const u32 bits = 8 + ItemValues * held * widest[kind][slot];
        least = lesser<u32>(least, (best[slot + Lengths::kSlots[kind]] | 7) + (bits << 3) - kind);
      }
      best[slot] = least;
    }

    for (size_t slot = 0; slot < slots;) {
      const size_t kind = ~best[slot] & 7;
      emit(kind * 32 + widest[kind][slot] - 1, slot * kSlot);
      slot += Lengths::kSlots[kind];
    }
  }
};

}  // namespace lanepack::LANEPACK_ISA
