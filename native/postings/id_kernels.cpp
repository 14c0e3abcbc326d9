#include "postings/id_kernels.hpp"

#include "simd/packing.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

bool rebase(u32* ids, size_t count, u32 base) {
  const Vec bases = Vec::splat(base);
  Vec before = Vec::splat(base - 1);
  // Nothing comes before the first id of a list.
  u32 excused = base == 0, faults = 0;
  for (size_t i = 0; i < count; i += kLanes, excused = 0) {
    const size_t length = lesser(kLanes, count - i);
    const Vec own = (length == kLanes ? Vec::load(ids + i) : loadFirst(ids + i, length)) + bases;
    faults |= ~(lanesAbove(own, predecessors(own, before)) | excused) & lowBits(length);
    storeFirst(ids + i, own, length);
    before = own;
  }
  return faults == 0;
}

// A piece of a block is 16 groups of 16 ids. One comparison with the groups' last ids finds a candidate's
// group, and another finds it there, with no branch.
constexpr size_t kGroup = 16, kPiece = kGroup * kGroup;

LANEPACK_INLINE size_t countBelow(const u32* sixteen, Vec id) {
  size_t below = 0;
  for (size_t i = 0; i < kGroup; i += kLanes) below += countLanes(lanesAbove(id, Vec::load(sixteen + i)));
  return below;
}

#ifdef LANEPACK_AVX512

// Where candidates are nearly as dense as the block, a register of them lies within 64 ids, and one binary
// search in registers serves them all.
LANEPACK_INLINE u32 presentAmong64(const u32* ids, Vec wanted) {
  static constexpr Table<u32, 16> kEvery4th([](size_t lane) { return 4 * lane + 3; });
  const Vec a = Vec::load(ids), b = Vec::load(ids + 16), c = Vec::load(ids + 32), d = Vec::load(ids + 48);
  const Vec fourths = Vec::load(&kEvery4th);
  const auto column = [&](u32 back) -> Vec {
    const Vec picks = fourths - Vec::splat(back);
    return _mm512_mask_blend_epi32(0xff00, _mm512_permutex2var_epi32(a, picks, b),
                                   _mm512_permutex2var_epi32(c, picks, d));
  };
  const Vec lasts = column(0);
  Vec quad = Vec::splat(0);
  for (u32 step = 8; step > 0; step /= 2) {
    const __mmask16 beyond = _mm512_cmpgt_epu32_mask(wanted, pickLanes(lasts, quad | Vec::splat(step - 1)));
    quad = _mm512_mask_or_epi32(quad, beyond, quad, Vec::splat(step));
  }
  Vec nearest = pickLanes(lasts, quad) - wanted;
  for (u32 back = 1; back < 4; back++) nearest = least(nearest, pickLanes(column(back), quad) - wanted);
  return _mm512_testn_epi32_mask(nearest, nearest);
}

#endif

void keepPresent(Candidates& candidates, u32* block, size_t count, u32 base) {
  auto [ids, kept, next, end] = candidates;
  const Vec last = Vec::splat(block[count - 1]);
  for (size_t i = 0; i < roundUp(count, kPiece) - count + 64; i += kLanes) last.store(block + count + i);

  for (const u32* piece = block; piece < block + count; piece += kPiece) {
    alignas(64) u32 lasts[kGroup];
    for (size_t i = 0; i < kGroup; i++) lasts[i] = piece[kGroup * i + kGroup - 1];
    const u32 limit = lasts[kGroup - 1];
    const auto groupOf = [&](u32 id)
                             LANEPACK_INLINED { return piece + kGroup * countBelow(lasts, Vec::splat(id)); };
    const auto test = [&](u32 id) LANEPACK_INLINED {
      const u32* group = groupOf(id - base);
      u32 found = 0;
      for (size_t i = 0; i < kGroup; i += kLanes)
        found |= lanesEqual(Vec::load(group + i), Vec::splat(id - base));
      ids[kept] = id;
      kept += found != 0;
    };
#ifdef LANEPACK_AVX512
    while (next + 4 < end && ids[next + 4] - base <= limit) {
      const Vec some = Vec::load(ids + next), wanted = some - Vec::splat(base);
      const u32* window = groupOf(ids[next] - base);
      const size_t covered =
          lesser<size_t>(end - next, lowestSetBit(lanesAbove(wanted, Vec::splat(window[63])) | 1 << kLanes));
      if (covered < 4) break;
      const u32 present = presentAmong64(window, wanted) & lowBits(covered);
      storeFirst(ids + kept, _mm512_mask_compress_epi32(hiddenZero(), present, some), countOnes(present));
      kept += countOnes(present);
      next += covered;
    }
#endif
    for (; next < end && ids[next] - base <= limit; next++) test(ids[next]);
  }
  candidates = {ids, kept, next, end};
}

// Copies the run of one list that lies below the other's head, a register at a time, turn by turn.
size_t merge(const u32* a, size_t aCount, const u32* b, size_t bCount, u32* out) {
  const u32 *const aEnd = a + aCount, *const bEnd = b + bCount, *const start = out;
  const auto copyBelow = [&](const u32*& from, const u32* end, u32 head) LANEPACK_INLINED {
    const Vec some = Vec::load(from);
    const size_t run = lesser<size_t>(end - from, lowestSetBit(~lanesAbove(Vec::splat(head), some)));
    some.store(out);
    out += run;
    from += run;
  };
  while (a < aEnd && b < bEnd) {
    const bool same = *a == *b;
    *out = *a;
    out += same;
    a += same;
    b += same;
    if (b < bEnd) copyBelow(a, aEnd, *b);
    if (a < aEnd) copyBelow(b, bEnd, *a);
  }
  std::memcpy(out, a, 4 * (aEnd - a));
  out += aEnd - a;
  std::memcpy(out, b, 4 * (bEnd - b));
  return out + (bEnd - b) - start;
}

}  // namespace

extern constinit const IdKernels kIdKernels = {rebase, keepPresent, merge};

}  // namespace lanepack::LANEPACK_ISA
