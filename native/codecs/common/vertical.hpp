// A data area in which every quadruple has its own width, 1 to 32, and values cross words.
#pragma once

#include "codecs/common/areas.hpp"
#include "codecs/common/leftovers.hpp"

namespace lanepack::LANEPACK_ISA {

// Where each run of four quadruples lies, worked out for kLanes runs at a time.
template <size_t MaxQuads>
class Places {
 public:
  // Starts at `bit` of the first word. `widths` may be read up to a multiple of 64.
  LANEPACK_INLINE Places(const u8* widths, size_t quads, size_t bit) : widths_(widths) {
    const auto byteSums = [](Vec bytes) {
      bytes = bytes + (bytes << 8);
      return bytes + (bytes << 16);
    };
    Vec before = Vec::splat(bit);
    for (size_t run = 0; 4 * run <= quads; run += kLanes) {
      const Vec four = Vec::load(widths + 4 * run), totals = byteSums(four) >> 24;
      const Vec ends = prefixSum(totals) + before, bits = ends - totals;
      byteSums(four << 8 | (bits & Vec::splat(31))).store(starts_ + run);
      (bits >> 5 << 4).store(wordOffsets_ + run);
      before = splatLast(ends);
    }
    end_ = 2 * size_t{wordOffsets_[quads / 4]} + byteOf(starts_[quads / 4], quads % 4);
  }

  [[nodiscard]] size_t wordOffset(size_t run) const { return wordOffsets_[run]; }
  [[nodiscard]] FourQuads four(size_t run) const { return {starts_[run], widths_ + 4 * run}; }

  // The bytes in whole words, and the bits in use of the word after them.
  [[nodiscard]] size_t wholeBytes() const { return end_ / 32 * kWordBytes; }
  [[nodiscard]] size_t lastBits() const { return end_ % 32; }

 private:
  alignas(64) u32 starts_[MaxQuads / 4 + kLanes];
  alignas(64) u32 wordOffsets_[MaxQuads / 4 + kLanes];
  const u8* widths_;
  size_t end_;
};

template <size_t MaxQuads>
class VerticalWriter {
 public:
  explicit VerticalWriter(u8* words) : at_(words), total_(Vec::splat(0)), written_(Quad::splat(0)) {}

  // `values` is a padded block.
  LANEPACK_INLINE void put(const u32* values, u8* widths, size_t quads) {
    alignas(64) u8 sums[(MaxQuads + 12) * kWordBytes];
    u8* const slots = sums + kWordBytes;
    written_.store(sums);
    storeAs(widths + quads, u32{0});
    const Places<MaxQuads> places(widths, quads, bit_);
    for (size_t run = 0; 4 * run < quads; run++) {
      u8* const slot = slots + places.wordOffset(run);
      const FourQuads four = places.four(run);
      for (size_t k = 0; k < 4; k += kQuads)
        putQuads(slot, four, k, Vec::load(values + 16 * run + 4 * k), total_);
    }
    // The unfinished word too, in case it is the last.
    const size_t finished = places.wholeBytes();
    total_.store(slots + finished);
    for (size_t i = 0; i <= finished; i += sizeof(Vec))
      (Vec::load(slots + i) - Vec::load(sums + i)).store(at_ + i);
    written_ = Quad::load(sums + finished);
    at_ += finished;
    bit_ = places.lastBits();
  }

  u8* finish() { return trimWord(at_, bit_); }

 private:
  u8* at_;
  size_t bit_ = 0;
  Vec total_;
  Quad written_;
};

template <class Places, class Sink>
LANEPACK_INLINE void takeRun(const u8* words, const Places& places, size_t run, Sink& sink,
                             size_t quads = 4) {
  const u8* word = words + places.wordOffset(run);
  const FourQuads four = places.four(run);
  for (size_t k = 0; k < quads; k += kQuads) {
    if (k + kQuads <= quads) {
      sink.put(takeQuads(word, four, k));
    } else {
      sink.putFirst(takeQuads(word, four, k), 4 * (quads - k));
    }
  }
}

// Descriptors write widths in bulk, up to this many bytes past the last one that was asked for.
constexpr size_t kWidthOvershoot = 64;

// Decodes `quads` quadruples from the data area at `offset`, and returns the offset after it.
// descriptors.read(at, until) writes widths from `at` to at least `until` and returns their end, or
// null if the control area is malformed.
template <class Descriptors, class Sink>
LANEPACK_INLINE size_t decodeVertical(Descriptors& descriptors, Input& in, size_t offset, size_t quads,
                                      Sink& sink) {
  constexpr size_t kChunk = 256;
  // 32 quadruples fill a word, so the ones before them cannot reach the trimmed word.
  constexpr size_t kLast = 32;
  alignas(64) u8 widths[kChunk + 2 * kWidthOvershoot] = {};
  u8* known = widths;
  size_t bit = 0;

  while (quads >= kLast + 8) {
    const size_t chunk = lesser(kChunk, (quads - kLast) / 8 * 8);
    known = descriptors.read(known, widths + chunk);
    if (known == nullptr) return kMalformed;
    const Places<kChunk> places(widths, chunk, bit);
    const u8* words = in.window(offset, places.wholeBytes());
    for (size_t run = 0; run < chunk / 4; run += 2) {
      prefetchAhead(words + places.wordOffset(run));
      takeRun(words, places, run, sink);
      takeRun(words, places, run + 1, sink);
    }
    std::memmove(widths, widths + chunk, kWidthOvershoot);
    known -= chunk;
    quads -= chunk;
    offset += places.wholeBytes();
    bit = places.lastBits();
    if (offset > in.size()) return kTruncated;
  }

  if (descriptors.read(known, widths + quads) == nullptr || descriptors.at != descriptors.end)
    return kMalformed;
  const Places<kLast + 8> places(widths, quads, bit);
  const size_t wholeBytes = places.wholeBytes();
  const u8* stored = in.window(offset, wholeBytes);
  prefetchAhead<256>(stored);
  alignas(64) u8 words[(kLast + 8) * kWordBytes + kSlack];
  for (size_t i = 0; i < wholeBytes + kWordBytes; i += sizeof(Vec)) Vec::load(stored + i).store(words + i);
  loadTrimmedWord(stored + wholeBytes, places.lastBits()).store(words + wholeBytes);

  for (size_t run = 0; run < quads / 4; run++) takeRun(words, places, run, sink);
  takeRun(words, places, quads / 4, sink, quads % 4);
  return offset + wholeBytes + trimmedSize(places.lastBits());
}

struct ControlArea {
  const u8* at;
  const u8* end;
};

// A codec that is defined by how its control area describes the widths. Control has:
//
//   kChunkQuads                      how many quadruples the writer sees at a time
//   maxControlSize(quads)
//   Writer::describe(widths, quads)  writes descriptors, and raises the widths to the ones described
//   Writer::finish()                 the end of the control area
//   Reader::read(at, until)          see decodeVertical
template <class Control>
struct VerticalFormat {
  static constexpr size_t kMaxValuesPerByte = 8;

  static size_t maxSize(size_t count) { return maxListSize(count, Control::maxControlSize(count / 4)); }

  static u8* encode(Source& source, size_t count, u8* out) {
    if (count >= 4) {
      const Areas areas(out, Control::maxControlSize(count / 4));
      typename Control::Writer control{};
      control.at = areas.control;
      VerticalWriter<Control::kChunkQuads> data(areas.data);
      for (size_t left = count / 4; left > 0;) {
        const size_t quads = lesser(Control::kChunkQuads, left);
        Block<4 * Control::kChunkQuads> block;
        alignas(64) u8 widths[Control::kChunkQuads + 64];
        const u32* values = source.next(4 * quads, block.values);
        quadWidths(values, 4 * quads, widths);
        control.describe(widths, quads);
        data.put(values, widths, quads);
        left -= quads;
      }
      out = areas.join(control.finish() - areas.control, control.finish(), data.finish());
    }
    return encodeLeftovers(source, count % 4, out);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    size_t offset = 0;
    if (count >= 4) {
      const Varint head = readVarint(in.window(0, 0));
      if (!head.valid) return kMalformed;
      offset = size_t{head.size} + head.value;
      if (offset > in.size()) return kTruncated;
      typename Control::Reader control{{in.data() + head.size, in.data() + offset}};
      offset = decodeVertical(control, in, offset, count / 4, sink);
    }
    return decodeLeftovers(in, offset, count % 4, sink);
  }
};

}  // namespace lanepack::LANEPACK_ISA
