// Group-Simple: each 128-bit word holds as many quadruples as one of ten patterns fits (section 4 of the
// paper).
//
//   head        varint: the number of words
//   control     a 4-bit selector for each word, high half of a byte first
//   data        the words, the last one trimmed (common/areas.hpp); values do not cross words
//   leftovers   the last count % 4 values, as varints
//
// A list of under four values is its leftovers alone.
#include "codecs/common/areas.hpp"
#include "codecs/common/leftovers.hpp"
#include "codecs/common/steps.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

// Table III.
constexpr size_t kSelectors = 10;
constexpr u8 kCount[kSelectors] = {32, 16, 10, 8, 6, 5, 4, 3, 2, 1};
constexpr u8 kWidth[kSelectors] = {1, 2, 3, 4, 5, 6, 8, 10, 16, 32};
constexpr size_t kMostQuads = kCount[0];

// How far each value lies from the low end of its lane. 32 shifts it out, where the word has no such value.
constexpr Grid<u32, kSelectors, 4 * kMostQuads> kShifts([](size_t selector, size_t value) {
  return value / 4 < kCount[selector] ? 32 - (value / 4 + 1) * kWidth[selector] : 32;
});
constexpr Table<u32, kSelectors> kMasks([](size_t selector) { return lowBits(kWidth[selector]); });

// Wide registers handle this many quadruples of every word, needed or not. That covers most words of a
// posting list, and costs less than the branches that it saves.
constexpr size_t kEagerQuads = sizeof(Bytes) == 1 ? 1 : 8;

// Calls step(selector, first value) for each register of the word.
template <class Step>
LANEPACK_INLINE void forEachRegister(size_t selector, Step step) {
  if constexpr (kEagerQuads == 1) {
    withConstant<kSelectors>(selector, [&](size_t constant) LANEPACK_LAMBDA {
#pragma GCC unroll 32
      for (size_t quad = 0; quad < kCount[constant]; quad++) step(constant, 4 * quad);
    });
  } else {
    const auto eager = [&](size_t first) {
      for (size_t quad = first; quad < first + kEagerQuads; quad += kQuads) step(selector, 4 * quad);
    };
    eager(0);
    for (size_t quad = kEagerQuads; quad < kCount[selector]; quad += kEagerQuads) eager(quad);
  }
}

constexpr size_t kChunkQuads = 256;

// Algorithm 1 for every starting point at once. Whatever fits a pattern fits all later ones, so the
// patterns are tried from the last, each on a longer stretch of widths.
LANEPACK_INLINE void selectPatterns(const u8* widths, size_t quads, u8* selectors, u8* counts) {
  constexpr size_t kStep = sizeof(Bytes);
  const auto splat = [](size_t value) -> Bytes { return Bytes{} + static_cast<u8>(value); };
  alignas(64) u8 widestOfFour[kChunkQuads + 2 * kMostQuads + 2 * kStep];
  for (size_t i = 0; i < roundUp(quads, kStep) + kMostQuads; i += kStep) {
    auto widest = loadAs<Bytes>(widths + i);
    for (size_t k = 1; k < 4; k++) widest = greater(widest, loadAs<Bytes>(widths + i + k));
    storeAs(widestOfFour + i, widest);
  }
  for (size_t i = 0; i < quads; i += kStep) {
    Bytes widest = loadAs<Bytes>(widths + i), selector = splat(kSelectors - 1), count = splat(1);
#pragma GCC unroll 10
    for (size_t next = kSelectors - 1; next > 0; next--) {
      const size_t pattern = next - 1, covered = kCount[next], wanted = kCount[pattern];
      if (wanted < 4) widest = greater(widest, loadAs<Bytes>(widths + i + covered));
#pragma GCC unroll 4
      for (size_t end = wanted; end >= 4 && end > covered; end -= 4) {
        widest = greater(widest, loadAs<Bytes>(widestOfFour + i + end - 4));
      }
      const auto fits = widest <= kWidth[pattern];
      selector = fits ? splat(pattern) : selector;
      count = fits ? splat(wanted) : count;
    }
    storeAs(selectors + i, selector);
    storeAs(counts + i, count);
  }
}

LANEPACK_INLINE Quad packWord(const u32* values, size_t selector) {
  Vec word = Vec::splat(0);
  forEachRegister(selector, [&](size_t pattern, size_t first) LANEPACK_LAMBDA {
    word = word | shiftQuadsLeft(Vec::load(values + first), kShifts[pattern] + first);
  });
  return orQuads(word);
}

LANEPACK_INLINE Vec fieldsOf(Vec word, size_t selector, size_t first) {
  return shiftQuadsRight(word, kShifts[selector] + first) & Vec::splat(kMasks[selector]);
}

// Writes up to 4 * kMostQuads values.
LANEPACK_INLINE void unpackWord(const u8* stored, size_t selector, u32* values) {
  prefetchAhead(stored);
  const Vec word = repeatQuad(Quad::load(stored));
  forEachRegister(selector, [&](size_t pattern, size_t first)
                                LANEPACK_LAMBDA { fieldsOf(word, pattern, first).store(values + first); });
}

LANEPACK_INLINE u8* encodeQuads(Source& source, size_t quads, u8* out) {
  const Areas areas(out, ceilDiv(quads, 2));
  Block<4 * (kChunkQuads + 2 * kMostQuads)> block;
  alignas(64) u8 widths[kChunkQuads + 2 * kMostQuads + 192], selectors[kChunkQuads + 128],
      counts[kChunkQuads + 128];
  size_t words = 0, held = 0, lastBits = 0;
  u8 pair = 0;

  while (quads > 0) {
    const size_t fresh = lesser(kChunkQuads, quads);
    source.copy(4 * fresh, block.values + 4 * held);
    quads -= fresh;
    held += fresh;
    quadWidths(block.values, 4 * held, widths);
    // Zeros fit every pattern, which is Algorithm 1's rule for the end of the list.
    std::memset(widths + held, 0, 160);
    std::memset(block.values + 4 * held, 0, kMostQuads * kWordBytes);
    const size_t decided = quads > 0 ? held - kMostQuads : held;
    selectPatterns(widths, decided, selectors, counts);

    size_t at = 0, start = 0;
    for (; at < decided; at += counts[at], words++) {
      packWord(block.values + 4 * at, selectors[at]).store(areas.data + words * kWordBytes);
      pair = pair << 4 | selectors[at];
      areas.control[words / 2] = pair;
      start = at;
    }
    lastBits = (held - start) * kWidth[selectors[start]];
    if (quads > 0) {
      std::memcpy(block.values, block.values + 4 * at, kMostQuads * kWordBytes);
      held -= at;
    }
  }
  if (words % 2 != 0) areas.control[words / 2] = pair << 4;
  u8* end = trimWord(areas.data + (words - 1) * kWordBytes, lastBits);
  return areas.join(words, areas.control + ceilDiv(words, 2), end);
}

template <class Sink>
LANEPACK_INLINE size_t decodeQuads(Input& in, size_t quads, Sink& sink) {
  const Varint head = readVarint(in.window(0, 0));
  if (head.size > in.size()) return kTruncated;
  if (!head.valid || head.value == 0 || head.value > quads) return kMalformed;
  const size_t last = head.value - 1, dataOffset = head.size + ceilDiv(head.value, 2);
  const size_t lastOffset = dataOffset + last * kWordBytes;
  if (lastOffset > in.size()) return kTruncated;
  const u8 *control = in.data() + head.size, *data = in.data() + dataOffset;
  size_t word = 0, left = 4 * quads;

  // Straight into the target, two words at a time, while even the fullest words would fit.
  constexpr size_t kRoom = kMostQuads * 4 * 2;
  while (left > kRoom && word + 2 <= last) {
    const size_t enough = lesser<size_t>(left - kRoom, 1024);
    u32* const values = sink.next();
    size_t written = 0;
    for (; written < enough && word + 2 <= last; word += 2) {
      const size_t pair = readOnce(control + word / 2), first = pair / 16, second = pair % 16;
      if (first >= kSelectors || second >= kSelectors) return kMalformed;
      unpackWord(data + word * kWordBytes, first, values + written);
      written += size_t{4} * kCount[first];
      unpackWord(data + (word + 1) * kWordBytes, second, values + written);
      written += size_t{4} * kCount[second];
    }
    sink.commit(written);
    left -= written;
  }

  // The rest by way of a buffer.
  if (left > kRoom) return kMalformed;
  alignas(64) u32 rest[kRoom + 4 * kMostQuads];
  const auto selectorOf = [=](size_t i) -> size_t {
    return readOnce(control + i / 2) >> (i % 2 ? 0 : 4) & 15;
  };
  size_t written = 0;
  for (; word < last; word++) {
    const size_t selector = selectorOf(word);
    if (selector >= kSelectors) return kMalformed;
    unpackWord(data + word * kWordBytes, selector, rest + written);
    written += size_t{4} * kCount[selector];
    if (written >= left) return kMalformed;
  }
  const size_t selector = selectorOf(last), lastQuads = (left - written) / 4;
  if (selector >= kSelectors || lastQuads > kCount[selector]) return kMalformed;
  const size_t lastBits = lastQuads * kWidth[selector];
  u8 whole[kWordBytes];
  loadTrimmedWord(in.window(lastOffset, 0), lastBits).store(whole);
  unpackWord(whole, selector, rest + written);
  sink.putAll(rest, left);
  return lastOffset + trimmedSize(lastBits);
}

struct GroupSimple {
  static constexpr size_t kMaxValuesPerByte = 8;

  static size_t maxSize(size_t count) { return maxListSize(count, ceilDiv(count / 4, 2)); }

  static u8* encode(Source& source, size_t count, u8* out) {
    if (count >= 4) out = encodeQuads(source, count / 4, out);
    return encodeLeftovers(source, count % 4, out);
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    const size_t offset = count >= 4 ? decodeQuads(in, count / 4, sink) : 0;
    return decodeLeftovers(in, offset, count % 4, sink);
  }
};

}  // namespace

extern constinit const Kernel kGroupSimple = kernelOf<GroupSimple>();

}  // namespace lanepack::LANEPACK_ISA
