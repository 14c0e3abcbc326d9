#pragma once

#include "codecs/cascade/plan.hpp"

namespace lanepack::LANEPACK_ISA::cascade {

// The most that a page takes beyond four bytes a value and its blocks' headers: its flags and base, and for
// each later level a header and three part-filled bytes.
constexpr size_t kMaxPageOverhead = 1 + kMaxVarintBytes + 4 * kMaxLevels;

// Writes the bitmap, in whole 64-bit words, and gathers the next level's values. Returns their number.
LANEPACK_INLINE size_t splitExceptions(const u32* values, size_t count, u32 width, u8* map, u32* rest) {
  size_t found = 0;
  for (size_t first = 0; first < count; first += 64) {
    u64 bits = 0;
#pragma GCC unroll 16
    for (size_t i = 0; i < 64; i += kLanes) {
      const Vec highs = Vec::load(values + first + i) >> width;
      const u32 mask = lanesAbove(highs, Vec::splat(0));
      storeSelected(rest + found, highs - Vec::splat(1), mask);
      found += countLanes(mask);
      bits |= u64{mask} << i;
    }
    storeAs(map + first / 8, bits);
  }
  return found;
}

LANEPACK_INLINE u8* putLows(const u32* values, size_t count, u32 width, u8* out) {
  if (width == 0) return out;
  if (width <= 16) return packValues(values, count, width, out);
  out = packValues(values, count, 16, out);
  for (size_t i = 0; i < count; i += 2 * kLanes) {
    u32 highHalves[2 * kLanes];
    for (size_t k = 0; k < 2 * kLanes; k += kLanes) (Vec::load(values + i + k) >> 16).store(highHalves + k);
    packTwoVecs(highHalves, width - 16, out + i / 8 * (width - 16));
  }
  return out + packedSize(count, width - 16);
}

class PageEncoder {
 public:
  [[gnu::noinline]] u8* encode(Source& source, size_t count, u8* out) {
    count_ = count;
    source.copy(count, lists_[0].values);
    takeOffBase();
    u8* const flags = out++;
    if (base_ >= kBaseGiven) out = putVarint(out, base_);

    Range range = largest_ < 1 << 16 ? Range::narrow : Range::narrowHighs;
    if (largest_ > base_) {
      planBlocks(true);
      if (mightOutgrowValues()) planBlocks(false);
      out = putLaterLevels(putBlocks(out));
      if (widestBlock_ >= 16) range = Range::narrowHighs;
      if (hasWideHighs_) range = Range::wide;
    }
    *flags = lesser(base_, kBaseGiven) | static_cast<u32>(range) << kRangeShift |
             (largest_ == base_ ? kConstant : 0);
    return out;
  }

 private:
  LANEPACK_INLINE void takeOffBase() {
    u32* const values = lists_[0].values;
    const size_t whole = count_ - count_ % kLanes;
    const Vec rest = Vec::load(values + whole) & firstLanes(count_ - whole);
    Vec smallest = rest | (Vec::splat(~0U) - firstLanes(count_ - whole)), largest = rest;
    for (size_t i = 0; i < whole; i += kLanes) {
      smallest = least(smallest, Vec::load(values + i));
      largest = most(largest, Vec::load(values + i));
    }
    largest_ = mostLane(largest);
    // A larger base than 1 pays for its bytes only if the values lie close above it.
    const u32 low = leastLane(smallest);
    base_ = low > (largest_ - low) / 8 ? low : lesser(low, 1U);
    // The padding stays zero.
    const Vec bases = Vec::splat(base_);
    for (size_t i = 0; i < count_; i += kLanes)
      (most(Vec::load(values + i), bases) - bases).store(values + i);
  }

  // Makes the headers and maps, and the second level's values.
  LANEPACK_INLINE void planBlocks(bool withExceptions) {
    summaryCount_ = mapBytes_ = lowBits_ = exceptions_ = widestBlock_ = widestRest_ = 0;
    for (size_t first = 0; first < count_; first += kBlock) {
      const Survey survey(lists_[0].values + first, lesser(kBlock, count_ - first), widths_);
      Plan plan = withExceptions ? planBlock(survey) : plainPlan(survey);
      if (plan.kind == Kind::bitmap) plan.kind = addMap(survey, plan.width);
      headers_[first / kBlock] = headerOf(plan.kind, plan.width);
      lowBits_ += survey.count * plan.width;
      widestBlock_ = greater(widestBlock_, plan.width);
      widestRest_ = greater(widestRest_, survey.widest - plan.width);
    }
  }

  LANEPACK_INLINE Kind addMap(const Survey& survey, u32 width) {
    u8* const map = maps_ + mapBytes_;
    const size_t found =
        splitExceptions(survey.values, survey.count, width, map, lists_[1].values + exceptions_);
    exceptions_ += found;
    const size_t whole = ceilDiv(survey.count, 8), words = ceilDiv(survey.count, 16);
    u32 summary = 0;
    // Many exceptions seldom share few words.
    for (size_t i = 0; found <= kBlock / 8 && i < words; i++)
      summary |= u32{loadAs<u16>(map + 2 * i) != 0} << i;
    if (summary == 0 || 2 + 2 * countOnes(summary) + kSparseToll >= whole) {
      mapBytes_ += whole;
      return Kind::bitmap;
    }
    summaries_[summaryCount_++] = summary;
    for (; summary != 0; summary &= summary - 1, mapBytes_ += 2)
      storeAs(maps_ + mapBytes_, loadAs<u16>(map + 2 * lowestSetBit(summary)));
    return Kind::sparse;
  }

  // Plans rest on estimates, and maxSize has to be certain. The later levels' widths add up to no more than
  // the widest rest, and each adds a bit of map.
  [[nodiscard]] bool mightOutgrowValues() const {
    return 8 * (2 * summaryCount_ + mapBytes_) + lowBits_ + exceptions_ * (widestRest_ + kMaxLevels) >
           32 * count_;
  }

  LANEPACK_INLINE u8* putBlocks(u8* out) const {
    const size_t blocks = ceilDiv(count_, kBlock);
    std::memcpy(out, headers_, sizeof headers_);
    std::memcpy(out += blocks, summaries_, sizeof summaries_);
    out += 2 * summaryCount_;
    for (size_t i = 0; i < mapBytes_; i += sizeof(Vec)) Vec::load(maps_ + i).store(out + i);
    out += mapBytes_;
    for (size_t block = 0, first = 0; block < blocks; block++, first += kBlock)
      out = putLows(lists_[0].values + first, lesser(kBlock, count_ - first), widthOf(headers_[block]), out);
    return out;
  }

  LANEPACK_INLINE u8* putLaterLevels(u8* out) {
    hasWideHighs_ = false;
    for (size_t level = 1, count = exceptions_; count > 0; level++) {
      u32 *const values = lists_[level % 2].values, *const spare = lists_[1 - level % 2].values;
      for (size_t i = 0; i < Source::kPadding; i += kLanes) Vec::splat(0).store(values + count + i);
      const Survey survey(values, count, widths_);
      const Plan plan = planLevel(survey, level == kMaxLevels);
      hasWideHighs_ |= survey.largest >= 0xffff || plan.width >= 16;

      *out++ = headerOf(plan.kind, plan.width);
      size_t exceptions = 0;
      if (plan.kind == Kind::bitmap) {
        exceptions = splitExceptions(values, count, plan.width, out, spare);
        out += ceilDiv(count, 8);
      }
      out = putLows(values, count, plan.width, out);
      if (plan.kind == Kind::unary) out = putUnary(values, count, plan.width, spare, out);
      count = exceptions;
    }
    return out;
  }

  // The levels take turns in these.
  Block<kPage> lists_[2];
  alignas(64) u8 widths_[kPage];
  size_t count_;
  u32 base_, largest_;

  u8 headers_[kBlocks] = {};
  u16 summaries_[kBlocks] = {};
  alignas(64) u8 maps_[kBlocks * kMapBytes];
  size_t summaryCount_, mapBytes_, lowBits_, exceptions_;
  u32 widestBlock_, widestRest_;
  bool hasWideHighs_;
};

LANEPACK_INLINE u8* encodePages(Source& source, size_t count, u8* out) {
  if (source.takesGaps()) {
    out = putVarint(out, source.nextOne());
    count--;
  }
  PageEncoder encoder;
  for (size_t done = 0; done < count; done += kPage)
    out = encoder.encode(source, lesser(kPage, count - done), out);
  return out;
}

}  // namespace lanepack::LANEPACK_ISA::cascade
