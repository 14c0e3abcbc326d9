#include "postings/id_kernels.hpp"

#include "simd/packing.hpp"

#ifdef LANEPACK_AVX512
#include "postings/id_window.hpp"
#endif

namespace lanepack::LANEPACK_ISA {
namespace {

bool rebase(u32* ids, size_t count, u32 base) {
  const Vec bases = Vec::splat(base);
  Vec before = Vec::splat(base - 1);
  // Nothing comes before the first id of a list.
  u32 excused = base == 0, faults = 0;
  const auto rebased = [&](Vec relative, size_t length) LANEPACK_LAMBDA {
    const Vec own = relative + bases;
    faults |= ~(lanesAbove(own, predecessors(own, before)) | excused) & lowBits(length);
    excused = 0;
    return before = own;
  };
  const size_t rest = count % kLanes, whole = count - rest;
  for (size_t i = 0; i < whole; i += kLanes) rebased(Vec::load(ids + i), kLanes).store(ids + i);
  if (rest > 0) storeFirst(ids + whole, rebased(loadFirst(ids + whole, rest), rest), rest);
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

template <class Lane>
LANEPACK_INLINE void keepByWindows(Candidates& candidates, const u32* block, size_t count, u32 base) {
  using Window = IdWindow<Lane>;
  auto [ids, out, kept, next, end] = candidates;
  for (const u32* first = block; first < block + count; first += Window::kIds) {
    const Window window(first);
    const Vec last = Vec::splat(first[Window::kIds - 1]);
    u32 inside = 0;
    do {
      u32 beyond = 0;
      for (size_t i = 0; i < Window::kCandidates; i += kLanes)
        beyond |= lanesAbove(Vec::load(ids + next + i) - Vec::splat(base), last) << i;
      inside = ~beyond & lowBits(lesser(Window::kCandidates, end - next));
      const u32 present = window.holds(ids + next, base) & inside;
      for (size_t i = 0; i < Window::kCandidates; i += kLanes) {
        storeSelected(out + kept, Vec::load(ids + next + i), present >> i & 0xffff);
        kept += countOnes(present >> i & 0xffff);
      }
      next += countOnes(inside);
    } while (inside == lowBits(Window::kCandidates));
  }
  candidates.kept = kept;
  candidates.next = next;
}

#endif

void keepPresent(Candidates& candidates, u32* block, size_t count, u32 base) {
  const u32* const ids = candidates.ids;
  u32* const out = candidates.out;
  const size_t end = candidates.end;
  size_t kept = candidates.kept, next = candidates.next;
  const u32 last = block[count - 1];
  for (size_t i = 0; i < roundUp(count, kPiece) - count; i += kLanes)
    Vec::splat(last).store(block + count + i);
#ifdef LANEPACK_AVX512
  // Windows pay where the block has many candidates.
  const bool halves = last <= 0xffff;
  const size_t many = next + (halves ? count / 24 : count / 12);
  if (many < end && ids[many] - base <= last)
    return halves ? keepByWindows<u16>(candidates, block, count, base)
                  : keepByWindows<u32>(candidates, block, count, base);
#endif

  for (const u32* piece = block; piece < block + count; piece += kPiece) {
    alignas(64) u32 lasts[kGroup];
    for (size_t i = 0; i < kGroup; i++) lasts[i] = piece[kGroup * i + kGroup - 1];
    for (; next < end && ids[next] - base <= lasts[kGroup - 1]; next++) {
      const Vec wanted = Vec::splat(ids[next] - base);
      const u32* group = piece + kGroup * countBelow(lasts, wanted);
      u32 found = 0;
      for (size_t i = 0; i < kGroup; i += kLanes) found |= lanesEqual(Vec::load(group + i), wanted);
      out[kept] = ids[next];
      kept += found != 0;
    }
  }
  candidates.kept = kept;
  candidates.next = next;
}

// Copies the run of one list that lies below the other's head, a register at a time, turn by turn.
size_t merge(const u32* a, size_t aCount, const u32* b, size_t bCount, u32* out) {
  const u32 *const aEnd = a + aCount, *const bEnd = b + bCount, *const start = out;
  const auto copyBelow = [&](const u32*& from, const u32* end, u32 head) LANEPACK_LAMBDA {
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
