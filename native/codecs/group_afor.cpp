// Group-AFOR: frames of 32, 64 or 128 values, each at the width of its largest, partitioned by dynamic
// programming on the quad max array (section 6.1 of the paper).
//
//   head        varint: the number of frames
//   control     one byte a frame: width - 1, plus 32 times its length code (0, 1, 2 for 32, 64, 128 values);
//               the last frame stops at the last whole quadruple
//   data        the quadruples, which cross words and frames (common/areas.hpp)
//   leftovers   the last count % 4 values, as varints
//
// A list of under four values is its leftovers alone.
#include "codecs/common/vertical.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

// The shortest frame, in quadruples.
constexpr size_t kSlot = 8;

LANEPACK_INLINE void fillWidths(u8* widths, u32 width) {
  std::memset(widths, static_cast<int>(width), 4 * kSlot);
}

struct GroupAfor {
  // Each run of 4,096 values is partitioned by itself, so that it stays in the cache until it is packed.
  static constexpr size_t kChunkQuads = 1024;

  static constexpr size_t maxControlSize(size_t quads) { return ceilDiv(quads, kSlot); }

  struct Writer {
    u8* at;

    LANEPACK_INLINE void describe(u8* widths, size_t quads) {
      constexpr size_t kSlots = kChunkQuads / kSlot;
      const size_t slots = ceilDiv(quads, kSlot);
      storeAs(widths + quads, u64{0});

      // From the end backwards: cost[k] is the least number of bits for the slots from k + 1 ahead, and
      // frames[slot] the control byte of the first frame of the cheapest partition. The longer wins a tie.
      u8 frames[kSlots];
      // No frame runs past the last slot.
      constexpr u32 kNever = 1 << 22;
      u32 cost[4] = {0, kNever, kNever, kNever}, ahead[3] = {};
      for (size_t slot = slots; slot-- > 0;) {
        u8 own = 1;
        for (size_t i = 0; i < kSlot; i++) own = greater(own, widths[slot * kSlot + i]);
        const u32 width[3] = {own, greater<u32>(own, ahead[0]),
                              greater(greater<u32>(own, ahead[0]), greater(ahead[1], ahead[2]))};
        u32 best = ~0U;
        for (u32 code = 0; code < 3; code++) {
          const u32 bits =
              8 + 4 * width[code] * lesser(kSlot << code, quads - slot * kSlot) + cost[(1 << code) - 1];
          best = lesser(best, bits << 8 | (2 - code) << 5 | (width[code] - 1));
        }
        frames[slot] = (2 - (best >> 5 & 3)) << 5 | (best & 31);
        for (size_t k = 3; k > 0; k--) cost[k] = cost[k - 1];
        for (size_t k = 2; k > 0; k--) ahead[k] = ahead[k - 1];
        cost[0] = best >> 8;
        ahead[0] = own;
      }

      for (size_t slot = 0; slot < slots; slot += size_t{1} << frames[slot] / 32) {
        *at++ = frames[slot];
        fillWidths(widths + slot * kSlot, frames[slot] % 32 + 1);
      }
    }
    [[nodiscard]] u8* finish() const { return at; }
  };

  struct Reader : ControlArea {
    LANEPACK_INLINE u8* read(u8* widths, const u8* until) {
      while (widths < until) {
        if (at == end) return nullptr;
        const u32 frame = readOnce(at++);
        if (frame / 32 > 2) return nullptr;
        fillWidths(widths, frame % 32 + 1);
        widths += kSlot << frame / 32;
      }
      return widths;
    }
  };
};

}  // namespace

extern constinit const Kernel kGroupAfor = kernelOf<VerticalFormat<GroupAfor>>();

}  // namespace lanepack::LANEPACK_ISA
