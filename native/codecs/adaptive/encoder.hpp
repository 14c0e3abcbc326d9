#pragma once

#include "codecs/adaptive/draft.hpp"
#include "codecs/adaptive/short_block.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack::LANEPACK_ISA {

enum class Goal : u8 { speed, size };

template <Goal Aim>
class BlockEncoder {
 public:
  BlockEncoder(u8* out, bool gaps) : out_(out), gaps_(gaps) {}

  [[nodiscard]] u8* end() const { return out_; }

  LANEPACK_INLINE void put(const SurveyedBlock& block, size_t count) {
    setBase(block.base);
    if (block.survey.largest == 0) return putHeaders(headerOf(Kind::plain, 0), 1);
    last_ = planLevel(block.survey, count, tollsAt(0));
    if (Aim == Goal::size || last_.nested()) return putChain(block.survey, count);

    Draft top{block.survey.values, count, block.survey.largest, last_, {}};
    if (top.isLast()) {
      putHeaders(last_.header(), 1);
      out_ = top.write(out_);
      return;
    }
    Block<kBlock> rest;
    const Draft second = top.next(rest.values);
    putHeaders(last_.header() | second.plan.header() << 8, 2);
    out_ = packValues(second.values, second.count, second.plan.width(), top.write(out_));
  }

 private:
  LANEPACK_INLINE void setBase(u32 base) {
    if (base == base_) return;
    base_ = base;
    repeat_ = nullptr;
    *out_++ = base < 2 ? kBaseZero + base : kBaseGiven;
    if (base >= 2) out_ = putVarint(out_, base);
  }

  // Writes the headers, or starts or extends a command that repeats them.
  LANEPACK_INLINE void putHeaders(u32 headers, size_t levels) {
    // A block of gaps with no low bits is so small that its headers are always worth saving.
    const bool small = gaps_ && byteOf(headers, 0) == headerOf(Kind::bitmap, 0);
    const size_t patience = Aim == Goal::size || small ? 0 : (headers == 0 ? kPatienceForZeros : kPatience);
    streak_ = (streak_ + 1) & -size_t{headers == headers_};
    headers_ = headers;
    if (streak_ <= patience) {
      repeat_ = nullptr;
      storeAs(out_, headers);
      out_ += levels;
    } else if (repeat_ != nullptr && *repeat_ < kRepeat + kMaxRepeats) {
      ++*repeat_;
    } else {
      repeat_ = out_++;
      *repeat_ = kRepeat + 1;
    }
  }

  [[nodiscard]] LANEPACK_INLINE Tolls tollsAt(size_t level) const {
    if constexpr (Aim == Goal::size) return tollsForSize(level);
    if (level > 0) return kTollsForSecondLevel;
    const Contents contents = base_ != 1 ? Contents::other : (gaps_ ? Contents::ids : Contents::frequencies);
    return tollsForSpeed(contents, last_.kind(), last_.nested());
  }

  [[gnu::noinline]] void putChain(const Survey& top, size_t count) {
    Block<kBlock> rests[kMaxLevels - 1];
    Draft drafts[kMaxLevels];
    drafts[0] = {top.values, count, top.largest, last_, {}};
    size_t last = 0;
    while (!drafts[last].isLast()) {
      Draft& draft = drafts[last + 1] = drafts[last].next(rests[last].values);
      last++;
      if (Aim == Goal::speed && last > 1) break;
      Survey survey;
      survey.take(draft.values, draft.count, draft.largest);
      draft.plan = planLevel(survey, draft.count, tollsAt(last));
    }
    u32 headers = 0;
    for (size_t i = 0; i <= last; i++) headers |= drafts[i].plan.header() << 8 * i;
    putHeaders(headers, last + 1);
    for (size_t i = 0; i <= last; i++) out_ = drafts[i].write(out_);
  }

  u8* out_;
  bool gaps_;
  u32 base_ = 1;
  u32 headers_ = 0;
  size_t streak_ = 1;     // The blocks in a row that had the headers of the one before.
  u8* repeat_ = nullptr;  // The command that covers the last block, if one does.
  Plan last_{};           // Of the last block's first level.
};

template <Goal Aim>
[[gnu::noinline]] u8* encodeBlocks(Source& source, size_t count, u8* out) {
  if (source.takesGaps()) {
    out = putVarint(out, source.nextOne());
    count--;
  }
  BlockEncoder<Aim> encoder(out, source.takesGaps());

  // Surveying and planning are both long chains of latency, so a few blocks are surveyed ahead.
  constexpr size_t kAhead = 4;
  SurveyedBlock blocks[kAhead];
  u32 base = 1;
  while (count > kMaxShort) {
    const size_t whole = lesser(kAhead, count / kBlock);
    count -= whole * kBlock;
    const size_t partial = whole < kAhead && count > kMaxShort ? count : 0;
    count -= partial;
    for (size_t i = 0; i < whole; base = blocks[i++].base) blocks[i].read(source, kBlock, base);
    if (partial > 0) blocks[whole].read(source, partial, base);
    for (size_t i = 0; i < whole; i++) encoder.put(blocks[i], kBlock);
    if (partial > 0) encoder.put(blocks[whole], partial);
  }
  if (count == 0) return encoder.end();
  source.copy(count, blocks[0].block.values);
  return encodeShortBlock(blocks[0].block.values, count, encoder.end());
}

}  // namespace lanepack::LANEPACK_ISA
