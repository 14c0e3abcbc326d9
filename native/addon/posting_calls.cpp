#include "addon/call.hpp"
#include "addon/settings.hpp"
#include "codecs/codec.hpp"
#include "codecs/pages.hpp"
#include "postings/set_operations.hpp"
#include "postings/writer.hpp"

namespace lanepack {
namespace {

PostingList listOf(const Call& call) { return {call.array<const u8>(1), isaOf(call.number(0)), false}; }

napi_value stagePostings(const Call& call) {
  const CompressOptions settings = settingsOf(call.number(0));
  const auto parts = call.arrays<const u32>(2);
  const auto part = [&](size_t i) { return i < parts.size() ? parts[i] : std::span<const u32>(); };
  encodePostings({parts.size(), part(0), part(1), part(2)},
                 {settings.codec, settings.isa, call.number(1), settings.checksum}, call.staging());
  return call.result(call.staging().size());
}

napi_value openPostings(const Call& call) {
  const PostingList list(call.array<const u8>(1), isaOf(call.number(0)), true);
  call.fill(2, {list.codec().id, list.blockSize(), list.parts()});
  return call.result(list.count());
}

napi_value readIds(const Call& call) {
  listOf(call).readIds(0, call.array<u32>(2));
  return nullptr;
}

napi_value seekBlock(const Call& call) {
  const PostingList list = listOf(call);
  const size_t from = call.number(2);
  const auto ids = call.array<u32>(4);
  if (from >= list.blocks() || ids.size() < list.lengthOf(0))
    fail(ERR_CORRUPT, "the posting list has changed since it was opened");
  const size_t block = list.findBlock(from, call.number(3));
  list.readIds(block, ids.first(list.lengthOf(block)));
  return call.result(block);
}

napi_value readFrequencies(const Call& call) {
  listOf(call).readFrequencies(call.number(2), call.array<u32>(3));
  return nullptr;
}

napi_value readPositions(const Call& call) {
  listOf(call).readPositions(call.number(2), call.array<const u32>(3), call.array<u32>(4));
  return nullptr;
}

// Blocks that are skipped would hide a fault, so all of an array is checked first.
void requireIncreasing(std::span<const u32> ids, size_t number, Isa isa) {
  if (idKernelsFor(isa).isIncreasing(ids.data(), ids.size())) return;
  size_t at = 1;
  while (at + 1 < ids.size() && ids[at - 1] < ids[at]) at++;
  fail(ERR_UNSORTED, "set ", number, " is not strictly increasing: the id at index ", at, " is ", ids[at],
       ", after ", ids[at - 1]);
}

// The argument holds the bytes of posting lists, and Uint32Arrays.
std::vector<IdSet> setsOf(const Call& call, size_t index, Isa isa, std::span<u32> target) {
  std::vector<std::pair<std::span<const u8>, napi_typedarray_type>> given(call.lengthOf(index));
  // All are on their way into the cache before any is read.
  for (u32 i = 0; i < given.size(); i++) {
    given[i].first = call.element<const u8>(index, i, &given[i].second);
    baseline::prefetchStart(given[i].first.data(), given[i].first.size());
  }
  std::vector<IdSet> sets(given.size());
  for (size_t i = 0; i < sets.size(); i++) {
    const auto [view, type] = given[i];
    if (type == napi_uint32_array) {
      sets[i].array = {reinterpret_cast<const u32*>(view.data()), view.size()};
      requireApart(target, "into", sets[i].array, "a set");
      requireIncreasing(sets[i].array, i, isa);
    } else {
      requireApart(target, "into", view, "a set");
      sets[i].list.emplace(view, isa, false);
    }
  }
  return sets;
}

napi_value combineInto(const Call& call, IdOutput output, std::span<u32> target = {}) {
  const Isa isa = isaOf(call.number(0));
  const u32 operation = call.number(1);
  std::vector<IdSet> sets = setsOf(call, 2, isa, target);
  if (operation > 3 || (operation > 1 && sets.size() != 2)) fail(ERR_INVALID_ARGUMENT, "no such operation");
  combine(static_cast<SetOperation>(operation), sets, isa, output);
  return call.result(output.count());
}

napi_value stageCombined(const Call& call) { return combineInto(call, {call.staging(), call.number(3)}); }

napi_value writeCombined(const Call& call) {
  const auto target = call.array<u32>(3);
  return combineInto(call, {call.staging(), target}, target);
}

napi_value takeStagedIds(const Call& call) {
  const auto target = call.array<u32>(0);
  call.takeStaged(std::as_writable_bytes(target));
  return call.result(heightInHeap(target.data()));
}

constexpr Export kOwn[] = {
    {"stagePostings", Call::guarded<stagePostings>},
    {"openPostings", Call::guarded<openPostings>},
    {"readIds", Call::guarded<readIds>},
    {"seekBlock", Call::guarded<seekBlock>},
    {"readFrequencies", Call::guarded<readFrequencies>},
    {"readPositions", Call::guarded<readPositions>},
    {"stageCombined", Call::guarded<stageCombined>},
    {"writeCombined", Call::guarded<writeCombined>},
    {"takeStagedIds", Call::guarded<takeStagedIds>},
};

}  // namespace

const std::span<const Export> kPostingCalls = kOwn;

}  // namespace lanepack
