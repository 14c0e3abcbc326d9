#include "postings/set_operations.hpp"

#include <algorithm>
#include <memory>

#include "codecs/codec.hpp"
#include "simd/bits.hpp"

namespace lanepack {
namespace {

using namespace baseline;

using Ids = std::unique_ptr<u32[]>;

Ids padded(size_t count) { return Ids(new u32[count + kIdPadding]); }

u32* reserveIds(Staging& staging, size_t count) {
  staging.clear();
  return reinterpret_cast<u32*>(staging.reserve(sizeof(u32) * (count + kIdPadding)));
}

void keepIds(Staging& staging, const u32* end) { staging.keepUpTo(reinterpret_cast<const u8*>(end)); }

struct Decoded {
  Ids ids;
  size_t count;
};

// By halves, so that each id is merged a logarithmic number of times.
Decoded uniteAll(std::span<const PostingList> lists, const IdKernels& kernels) {
  if (lists.size() == 1) {
    Decoded only{padded(lists[0].count()), lists[0].count()};
    lists[0].readIds(0, {only.ids.get(), only.count});
    return only;
  }
  const Decoded a = uniteAll(lists.first(lists.size() / 2), kernels),
                b = uniteAll(lists.subspan(lists.size() / 2), kernels);
  Decoded both{padded(a.count + b.count), 0};
  both.count = kernels.merge(a.ids.get(), a.count, b.ids.get(), b.count, both.ids.get());
  requireCountInLimit(both.count);
  return both;
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): it misses the destructors of aggregates.

}  // namespace

// The shortest list gives the candidates, and each other list decodes only the blocks that could hold one.
void intersect(std::span<PostingList> lists, Isa isa, Staging& staging) {
  staging.clear();
  if (lists.empty()) return;
  std::ranges::sort(lists, {}, &PostingList::count);
  size_t count = lists[0].count();
  const size_t room = count + kIdPadding,
               blockSize = std::ranges::max(lists, {}, &PostingList::blockSize).blockSize();
  // Two buffers take turns, in the order that leaves the result in the first. A third holds a block.
  u32* ids = reserveIds(staging, 2 * room + kCacheLine + blockSize);
  u32* spare = ids + room;
  auto* const block = reinterpret_cast<u32*>(roundUp(reinterpret_cast<uintptr_t>(spare + room), kCacheLine));
  if (lists.size() % 2 == 0) std::swap(ids, spare);
  lists[0].readIds(0, {ids, count});

  for (const PostingList& list : lists.subspan(1)) {
    Candidates candidates{ids, spare, 0, 0, count};
    for (size_t at = 0; candidates.next < count && at < list.blocks(); at++) {
      at = list.findBlock(at, ids[candidates.next]);
      const u32 base = list.readRelativeIds(at, block);
      idKernelsFor(isa).keepPresent(candidates, block, list.lengthOf(at), base);
    }
    count = candidates.kept;
    std::swap(ids, spare);
  }
  keepIds(staging, ids + count);
}

void unite(std::span<PostingList> lists, Isa isa, Staging& staging) {
  staging.clear();
  if (lists.empty()) return;
  std::ranges::sort(lists, {}, &PostingList::count);
  const Decoded all = uniteAll(lists, idKernelsFor(isa));
  keepIds(staging, std::copy_n(all.ids.get(), all.count, reserveIds(staging, all.count)));
}

}  // namespace lanepack
