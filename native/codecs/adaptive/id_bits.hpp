// Reads dense ids as a bitmap, without listing them. A unary level of width 0 is that bitmap already, and a
// run is a stretch of ones. This takes only such blocks, as encoders write them. It declines anything else,
// damage included, which is then left to the decoder.
#pragma once

#include "codecs/adaptive/progress.hpp"
#include "codecs/adaptive/short_block.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack::LANEPACK_ISA {

// Appends to a bitmap. It may write two words past the bits that it has taken.
class BitAppender {
 public:
  explicit BitAppender(u64* words) : words_(words) {}

  [[nodiscard]] u64 size() const { return size_; }

  // `count` is up to 64.
  LANEPACK_INLINE void append(u64 bits, size_t count) {
    const size_t used = size_ % 64;
    const u64 joined = partial_ | bits << used, spilled = bits >> 1 >> (63 - used);
    words_[size_ / 64] = joined;
    words_[size_ / 64 + 1] = spilled;
    partial_ = used + count >= 64 ? spilled : joined;
    size_ += count;
  }

  LANEPACK_INLINE void repeat(bool bit, size_t count) {
    for (; count >= 64; count -= 64) append(-u64{bit}, 64);
    append((u64{bit} << count) - u64{bit}, count);
  }

 private:
  u64* words_;
  u64 partial_ = 0, size_ = 0;
};

// Each of these returns the end of the block, or null.

LANEPACK_INLINE const u8* appendBitmap(const u8* at, size_t count, BitAppender& bits) {
  for (const u8* const end = at + kMaxUnaryBytes; at < end; at += 8) {
    u64 word = readOnce<u64>(at);
    if (countOnes(word) < count) {
      count -= countOnes(word);
      bits.append(word, 64);
      continue;
    }
    // The block ends with the byte that has its last id.
    size_t bytes = 1;
    for (size_t kept = 8; kept < 64; kept += 8) bytes += countOnes(word << (64 - kept)) < count;
    word &= ~u64{0} >> (64 - 8 * bytes);
    bits.append(word, 64 - __builtin_clzll(word));
    return countOnes(word) == count ? at + bytes : nullptr;
  }
  return nullptr;
}

LANEPACK_INLINE const u8* appendBrokenRun(const u8* at, u32 width, size_t count, size_t limit,
                                          BitAppender& bits) {
  constexpr size_t kMaxBreaks = 16;
  size_t breaks = 1;
  for (; readOnce(at + breaks - 1) < kBlock; breaks++) {
    if (breaks == kMaxBreaks) return nullptr;
  }
  size_t done = 0;
  for (size_t k = 0; k < breaks; k++) {
    const size_t position = readOnce(at + k) % kBlock;
    const u64 missing = u64{bitsAt(at + breaks, k * width, width)} + 1;
    if (position < done + (k > 0) || position >= count || bits.size() + missing > limit) return nullptr;
    bits.repeat(true, position - done);
    bits.repeat(false, missing);
    done = position;
  }
  bits.repeat(true, count - done);
  return at + breaks + packedSize(breaks, width);
}

// The raw list of `size` bytes has to hold `count` ids, whose bits run from `first` up to `limit`. It may
// read kIdBitsSlack bytes past the list, and write as many past those bits.
inline bool readIdBits(const u8* at, size_t size, size_t count, size_t first, size_t limit, u64* words) {
  const u8* const end = at + size;
  const Varint lowest = readVarint(at);
  if (count <= kMaxShort || !lowest.valid || first + lowest.value >= limit) return false;
  BitAppender bits(words);
  bits.repeat(false, first + lowest.value);
  bits.append(1, 1);
  at += lowest.size;

  History history;
  for (size_t left = count - 1; left > 0; left -= lesser(left, kBlock)) {
    if (left <= kMaxShort || at > end || bits.size() > limit) return false;
    const Opening opening = history.open(at);
    const size_t length = lesser(left, kBlock);
    if (opening.header(0) == headerOf(Kind::unary, 0)) {
      at = appendBitmap(opening.body(1), length, bits);
    } else if (opening.header(0) == headerOf(Kind::plain, 0)) {
      bits.repeat(true, length);
      at = opening.body(1);
    } else if (opening.header(0) == headerOf(Kind::list, 0) && opening.header(1) <= 32) {
      at = appendBrokenRun(opening.body(2), opening.header(1), length, limit, bits);
    } else {
      return false;
    }
    if (at == nullptr) return false;
    history.accept(opening);
  }
  return at == end && history.repeats == 0 && bits.size() == limit;
}

}  // namespace lanepack::LANEPACK_ISA
