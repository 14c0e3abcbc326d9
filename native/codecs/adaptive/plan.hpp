// Chooses the kind and width of a level. Sizes are in bytes, and follow from how many values exceed each
// width. A coding that is slower to decode has to save more than its toll.
#pragma once

#include "codecs/adaptive/survey.hpp"
#include "codecs/adaptive/tolls.hpp"
#include "codecs/common/unary.hpp"

namespace lanepack::LANEPACK_ISA {

// A candidate is its cost above its plan, so that the least number is the best plan.
constexpr u32 kCostShift = 9, kNested = 1 << 8;
constexpr u32 candidate(size_t cost, Kind kind, u32 width) {
  return cost << kCostShift | headerOf(kind, width);
}

struct Plan {
  u32 bits;

  [[nodiscard]] u32 header() const { return bits & 0xff; }
  [[nodiscard]] Kind kind() const { return kindOf(header()); }
  [[nodiscard]] u32 width() const { return widthOf(bits); }
  // Whether the next level is worth a plan of its own. If not, it is plain.
  [[nodiscard]] bool nested() const { return (bits & kNested) != 0; }
};

// Prices the plans with exceptions, for kLanes widths at a time.
class ExceptionCosts {
 public:
  LANEPACK_INLINE ExceptionCosts(const Survey& survey, size_t count, const Tolls& tolls)
      : exceeding_(survey.exceeding.counts), tolls_(tolls), count_(count), widest_(bitWidth(survey.largest)) {
    // Taking off 1 saves a bit at the widths that leave only the top bit of the largest value.
    const u32 secondBit = bitWidth(survey.largest - (1U << (widest_ - 1)));
    for (u32 first = 0; first < widest_; first += kLanes) {
      const Vec widths = widthsFrom(first), saved = isNegative(Vec::splat(secondBit - 1) - widths);
      const Vec rest = Vec::splat(widest_) - least(widths + saved, Vec::splat(widest_));
      (bytesFor(Vec::load(exceeding_ + first), rest) + Vec::splat(1)).store(plainRest_ + first);
    }
  }

  [[nodiscard]] LANEPACK_INLINE u32 best() const {
    Vec best = Vec::splat(~0U);
    for (u32 first = 0; first < widest_; first += kLanes) {
      best = least(best, ownLevel(first) + (Vec::load(plainRest_ + first) << kCostShift));
    }
    const u32 flat = leastLane(best);
    // A third level seldom saves half of the second.
    if (plainRest_[widthOf(flat)] < 2 * tolls_.nested) return flat;
    for (u32 first = 0; first < widest_; first += kLanes) {
      best = least(best, ownLevel(first) + (nestedRest(first) << kCostShift | Vec::splat(kNested)));
    }
    return leastLane(best);
  }

 private:
  static Vec widthsFrom(u32 first) { return laneNumbers() + Vec::splat(first); }
  static Vec isNegative(Vec a) { return a >> 31; }
  static Vec bytesFor(Vec counts, Vec widths) { return (smallProducts(counts, widths) + Vec::splat(7)) >> 3; }

  // Candidates that lack the cost of the next levels.
  [[nodiscard]] LANEPACK_INLINE Vec ownLevel(u32 first) const {
    const Vec widths = widthsFrom(first), exceptions = Vec::load(exceeding_ + first);
    const Vec outsideRuns =
        smallProducts(least(widths, Vec::splat(1)), Vec::splat(tolls_.list - tolls_.listInRuns));
    const Vec list =
        ((exceptions + outsideRuns) << kCostShift) + Vec::splat(candidate(tolls_.listInRuns, Kind::list, 0));
    const Vec map = least(list, Vec::splat(candidate(ceilDiv(count_, 8), Kind::bitmap, 0)));
    const Vec many =
        smallProducts(isNegative(Vec::splat(kFewExceptions) - exceptions), Vec::splat(tolls_.many));
    const Vec lows = bytesFor(Vec::splat(count_), widths) + Vec::splat(tolls_.exceptions) + many;
    // How many lanes lie past the widest depends on the instruction set, so they must never win.
    return ((lows << kCostShift) + map + widths) | isNegative(Vec::splat(widest_ - 1) - widths) << 31;
  }

  // An estimate from above: it ignores the 1 that each level takes off.
  [[nodiscard]] LANEPACK_INLINE Vec nestedRest(u32 first) const {
    const Vec exceptions = Vec::load(exceeding_ + first), bitmap = bytesFor(exceptions, Vec::splat(1));
    Vec best = Vec::splat(kNever);
    for (u32 cut = first + 1; cut < widest_; cut++) {
      const Vec widths = Vec::splat(cut) - widthsFrom(first),
                map = least(bitmap, Vec::splat(exceeding_[cut]));
      const Vec impossible = isNegative(widths) << bitWidth(kNever);
      best = least(best, (bytesFor(exceptions, widths) + map + Vec::splat(plainRest_[cut])) | impossible);
    }
    const Vec extra = exceptions - least(exceptions, Vec::splat(kFewNested));
    return best + bytesFor(extra, Vec::splat(tolls_.nestedEach)) + Vec::splat(1 + tolls_.nested);
  }

  // For each width, the size of a plain level of its exceptions.
  alignas(64) u32 plainRest_[32] = {};
  const u32* exceeding_;
  const Tolls& tolls_;
  size_t count_;
  u32 widest_;
};

LANEPACK_INLINE u32 bestUnary(const u32* values, size_t count, u32 widest, const Tolls& tolls) {
  // Any narrower, and the largest value alone has too many zeros. The cost falls and then rises.
  const u32 narrowest = widest - lesser(widest, bitWidth(8 * kMaxUnaryBytes - 1));
  u32 best = ~0U;
  for (u32 width = lesser(widest, tolls.unaryWidths); width-- > narrowest;) {
    const size_t unaryBytes = ceilDiv(count + countZeros(values, count, width), 8);
    if (unaryBytes > kMaxUnaryBytes) break;
    best = lesser(best, candidate(packedSize(count, width) + unaryBytes + tolls.unary, Kind::unary, width));
    if (unaryBytes > ceilDiv(3 * count, 8)) break;
  }
  return best;
}

// No plan is larger than plain packing.
LANEPACK_INLINE Plan planLevel(const Survey& survey, size_t count, const Tolls& tolls) {
  const u32 widest = bitWidth(survey.largest);
  u32 best = candidate(packedSize(count, widest), Kind::plain, widest);
  if (widest == 0) return {best};
  if (tolls.exceptions < kNever) best = lesser(best, ExceptionCosts(survey, count, tolls).best());
  if (tolls.unary < kNever) best = lesser(best, bestUnary(survey.values, count, widest, tolls));
  return {best};
}

}  // namespace lanepack::LANEPACK_ISA
