// Group-AFOR and Group-VSEncoding: frames of quadruples, each at the width of its largest, partitioned by
// dynamic programming on the quad max array (section 6.1 of the paper).
//
//   head        varint: the number of frames
//   control     one byte a frame (common/partition.hpp); the last frame stops at the last whole quadruple
//   data        the quadruples, which cross words and frames (common/areas.hpp)
//   leftovers   the last count % 4 values, as varints
//
// A list of under four values is its leftovers alone.
#include "codecs/common/partition.hpp"
#include "codecs/common/vertical.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

template <class Lengths>
struct GroupFrames {
  using Own = Frames<Lengths>;
  static constexpr size_t kChunkQuads = Own::kRun;

  static constexpr size_t maxControlSize(size_t quads) { return ceilDiv(quads, Lengths::kSlot); }

  // Fills the longest frame, whatever this one's length.
  LANEPACK_INLINE static void fillWidths(u8* widths, size_t control) {
    static_assert(Own::kLongest <= kWidthOvershoot);
    std::memset(widths, static_cast<int>(Own::widthOf(control)), Own::kLongest);
  }

  struct Writer {
    u8* at;

    LANEPACK_INLINE void describe(u8* widths, size_t quads) {
      Own::template partition<4>(widths, quads, [&](size_t control, size_t first) {
        *at++ = control;
        fillWidths(widths + first, control);
      });
    }
    [[nodiscard]] u8* finish() const { return at; }
  };

  struct Reader : ControlArea {
    LANEPACK_INLINE u8* read(u8* widths, const u8* until) {
      while (widths < until) {
        if (at == end) return nullptr;
        const size_t control = readOnce(at++);
        if (Own::lengthOf(control) == 0) return nullptr;
        fillWidths(widths, control);
        widths += Own::lengthOf(control);
      }
      return widths;
    }
  };
};

}  // namespace

extern constinit const Kernel kGroupAfor = kernelOf<VerticalFormat<GroupFrames<AforLengths>>>();
extern constinit const Kernel kGroupVsEncoding = kernelOf<VerticalFormat<GroupFrames<VsLengths>>>();

}  // namespace lanepack::LANEPACK_ISA
