// The posting-list reader, its skips, intersection and union.
//
// Input: the size of the first list, in 16 bits; two lists. Their checksums are not verified.
#include <iterator>
#include <numeric>

#include "harness.hpp"
#include "postings/set_operations.hpp"
#include "simd/bits.hpp"

namespace lanepack {
namespace {

constexpr size_t kMaxCount = 20000;

using Ids = std::vector<u32>;

// Nothing if the ids are damaged.
std::optional<Ids> readAll(const PostingList& list, Side side, Transcript& transcript) {
  static Guarded first, second;
  transcript.attempt([&] {
    const auto frequencies = first.room<u32>(list.count(), side);
    list.readFrequencies(0, frequencies);
    transcript.addAll(frequencies);
    const size_t total = std::accumulate(frequencies.begin(), frequencies.end(), size_t{0});
    const auto positions = second.room<u32>(std::min(total, kMaxCount), side);
    if (list.parts() < 3) return;
    list.readPositions(0, frequencies, positions);
    transcript.addAll(positions);
  });

  const auto ids = first.room<u32>(list.count(), side);
  if (!transcript.attempt([&] { list.readIds(0, ids); })) return std::nullopt;
  transcript.addAll(ids);
  require(std::ranges::adjacent_find(ids, std::greater_equal()) == ids.end(), "the ids increase");
  for (size_t i = 0; i < ids.size(); i += 1 + i / 2)
    require(list.findBlock(0, ids[i]) == i / list.blockSize(), "the skips lead to each id");
  return Ids(ids.begin(), ids.end());
}

template <class Combine>
std::optional<Ids> combined(Combine combine, std::vector<PostingList> lists, Isa isa) {
  Staging staging;
  if (!Transcript().attempt([&] { combine(lists, isa, staging); })) return std::nullopt;
  const auto* ids = reinterpret_cast<const u32*>(staging.bytes().data());
  return Ids(ids, ids + staging.size() / sizeof(u32));
}

void run(const std::vector<PostingList>& lists, Isa isa, Side side, Transcript& transcript) {
  if (lists[0].count() > kMaxCount || lists[1].count() > kMaxCount) return;
  const auto a = readAll(lists[0], side, transcript), b = readAll(lists[1], side, transcript);
  const auto both = combined(intersect, lists, isa), either = combined(unite, lists, isa);
  // Intersection skips blocks, and so need not notice their damage.
  if (!a || !b) return require(!either, "union notices damage");
  Ids common, all;
  std::ranges::set_intersection(*a, *b, std::back_inserter(common));
  std::ranges::set_union(*a, *b, std::back_inserter(all));
  require(both == common && either == all, "intersection and union are right");
}

}  // namespace
}  // namespace lanepack

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lanepack;
  if (size < 2) return 0;
  const std::span<const u8> bytes(data + 2, size - 2);
  const size_t cut = std::min<size_t>(baseline::loadAs<u16>(data), bytes.size());
  requireAgreement([&](Isa isa, Side side, Transcript& transcript) {
    static Guarded first, second;
    run({{first.copyOf(bytes.first(cut), side), isa, false},
         {second.copyOf(bytes.subspan(cut), side), isa, false}},
        isa, side, transcript);
  });
  return 0;
}
