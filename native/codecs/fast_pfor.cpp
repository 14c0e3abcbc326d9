// SIMD-FastPFor (Lemire and Boytsov 2015): pages of up to 32 frames of 128 values. A frame's width minimises
// its size, and the high bits of its exceptions are stored with the page's others of that size. Each page is:
//
//   control   three bytes a frame: its width, the width of its largest value, and its number of exceptions
//   highs     for each difference d of those widths, 2 to 32: the high bits of the exceptions of all such
//             frames, packed horizontally at width d. Where d is 1, they can only be 1.
//   data      for each frame: the low bits of its values (common/frame.hpp), and a byte for the position of
//             each exception
//
// The last count % 128 values follow (common/tail.hpp).
#include "codecs/common/exceptions.hpp"
#include "codecs/common/tail.hpp"
#include "codecs/common/unpack.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

constexpr size_t kPageFrames = 32;

struct Control {
  u8 width, widest, exceptions;

  [[nodiscard]] size_t difference() const { return widest - width; }
};

// The high bits of a page, by difference. Each array has room for wide stores after it.
class HighArrays {
 public:
  LANEPACK_INLINE HighArrays(const Control* controls, size_t frames) {
    for (size_t i = 0; i < frames; i++) {
      counts_[controls[i].difference()] += controls[i].exceptions;
      present_ |= u64{controls[i].exceptions > 0} << controls[i].difference();
    }
    u32* at = storage_;
    for (u64 left = present_; left != 0; left &= left - 1) {
      next_[lowestSetBit(left)] = at;
      at += counts_[lowestSetBit(left)] + kGap;
    }
  }

  // The highs of the next frame that has exceptions.
  LANEPACK_INLINE u32* advance(const Control& control) {
    next_[control.difference()] += control.exceptions;
    return next_[control.difference()] - control.exceptions;
  }

  // After the last advance().
  LANEPACK_INLINE u8* write(u8* out) {
    for (u64 left = present_ & ~u64{3}; left != 0; left &= left - 1) {
      const u32 width = lowestSetBit(left);
      std::memset(next_[width], 0, 8 * sizeof(u32));
      out = packValues(next_[width] - counts_[width], counts_[width], width, out);
    }
    return out;
  }

  // Before the first advance(). Returns the offset after them.
  LANEPACK_INLINE size_t read(Input& in, size_t offset) {
    constexpr size_t kPiece = 512;
    // NOLINTNEXTLINE(clang-analyzer-core.Undefined*): every array with a count has been placed.
    for (size_t i = 0; i < counts_[1]; i += kLanes) Vec::splat(1).store(next_[1] + i);
    for (u64 left = present_ & ~u64{3}; left != 0; left &= left - 1) {
      const u32 width = lowestSetBit(left);
      for (size_t i = 0; i < counts_[width]; i += kPiece) {
        const size_t length = lesser(kPiece, counts_[width] - i);
        const u8* bytes = in.window(offset, packedSize(length, width));
        prefetchAhead<128>(bytes);
        unpackValues(bytes, length, width, next_[width] + i);
        offset += packedSize(length, width);
      }
    }
    return offset;
  }

 private:
  static constexpr size_t kGap = 32;

  alignas(64) u32 storage_[kPageFrames * (kFrame + kGap)];
  u32* next_[33];
  u16 counts_[33] = {};
  u64 present_ = 0;
};

// The wider wins a tie.
LANEPACK_INLINE Control chooseWidth(const u32* values) {
  const u32 widest = widestOf(values, kFrame);
  Exceeding exceeding;
  exceeding.count(values, kFrame, widest);
  u32 best = kFrame * widest << 6;
  for (u32 difference = 1; difference <= widest; difference++) {
    const u32 each = 8 + (difference > 1 ? difference : 0);
    best = lesser<u32>(
        best,
        (kFrame * (widest - difference) + each * exceeding.counts[widest - difference]) << 6 | difference);
  }
  const u32 width = widest - best % 64;
  return {static_cast<u8>(width), static_cast<u8>(widest), static_cast<u8>(exceeding.counts[width])};
}

LANEPACK_INLINE u8* encodePage(Source& source, size_t frames, u8* out) {
  Block<kPageFrames * kFrame> page;
  Control controls[kPageFrames];
  for (size_t i = 0; i < frames; i++) {
    source.copy(kFrame, page.values + i * kFrame);
    controls[i] = chooseWidth(page.values + i * kFrame);
  }
  std::memcpy(out, controls, frames * sizeof(Control));

  HighArrays highs(controls, frames);
  u8 data[kPageFrames * 4 * kFrame + kSlack];
  u8* end = data;
  for (size_t i = 0; i < frames; i++) {
    const Control control = controls[i];
    packFrame(page.values + i * kFrame, control.width, end);
    end += control.width * kWordBytes;
    if (control.exceptions == 0) continue;
    u32 positions[kFrame + kLanes];
    findExceptions(page.values + i * kFrame, kFrame, control.width, positions, highs.advance(control));
    for (size_t k = 0; k < control.exceptions; k++) *end++ = positions[k];
  }
  out = highs.write(out + frames * sizeof(Control));
  std::memcpy(out, data, end - data);
  return out + (end - data);
}

// Returns the offset after the page.
template <class Sink>
LANEPACK_INLINE size_t decodePage(Input& in, size_t offset, size_t frames, Sink& sink) {
  Control controls[kPageFrames];
  const u8* stored = in.window(offset, sizeof controls);
  for (size_t i = 0; i < frames; i++) {
    const u32 three = readOnce<u32>(stored + i * sizeof(Control));
    const Control control =
        controls[i] = {static_cast<u8>(three), static_cast<u8>(three >> 8), static_cast<u8>(three >> 16)};
    const bool consistent =
        control.exceptions > 0 ? control.width < control.widest : control.width == control.widest;
    if (!consistent || control.widest > 32 || control.exceptions > kFrame) return kMalformed;
  }
  HighArrays highs(controls, frames);
  offset = highs.read(in, offset + frames * sizeof(Control));

  for (size_t i = 0; i < frames; i++) {
    const Control control = controls[i];
    const size_t size = control.width * kWordBytes + control.exceptions;
    const u8* words = in.window(offset, size);
    prefetchAhead<128>(words);
    offset += size;
    u32* const values = sink.next();
    unpackFrame(words, control.width, values);
    if (control.exceptions > 0) {
      const u8* positions = words + control.width * kWordBytes;
      const u32* high = highs.advance(control);
      for (size_t k = 0; k < control.exceptions; k++)
        values[positions[k] % kFrame] |= high[k] << control.width;
    }
    sink.commit(kFrame);
  }
  return offset;
}

struct FastPfor {
  static constexpr size_t kMaxValuesPerByte = ceilDiv(kFrame, sizeof(Control));

  // One byte for rounding an array up.
  static size_t maxSize(size_t count) {
    return count / kFrame * (sizeof(Control) + 4 * kFrame + 1) + maxTailSize(count % kFrame);
  }

  static u8* encode(Source& source, size_t count, u8* out) {
    for (size_t done = 0; done < count / kFrame; done += kPageFrames)
      out = encodePage(source, lesser(kPageFrames, count / kFrame - done), out);
    return encodeTail(source, count % kFrame, out);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    for (size_t done = 0; done < count / kFrame; done += kPageFrames) {
      offset = decodePage(in, offset, lesser(kPageFrames, count / kFrame - done), sink);
      if (offset > in.size()) return offset;
    }
    return decodeTail(in, offset, count % kFrame, sink);
  }
};

}  // namespace

extern constinit const Kernel kFastPfor = kernelOf<FastPfor>();

}  // namespace lanepack::LANEPACK_ISA
