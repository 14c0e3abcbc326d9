#include "addon/call.hpp"
#include "addon/settings.hpp"
#include "codecs/codec.hpp"
#include "codecs/pages.hpp"
#include "postings/set_operations.hpp"
#include "postings/writer.hpp"

namespace lanepack {
namespace {

PostingList listOf(const Call& call) { return {call.openedList(1), isaOf(call.number(0)), false}; }

Value stagePostings(const Call& call) {
  const CompressOptions settings = settingsOf(call.number(0));
  const auto parts = call.arrays(2);
  const auto part = [&](size_t i) { return i < parts.size() ? parts[i] : std::span<const u32>(); };
  encodePostings({parts.size(), part(0), part(1), part(2)},
                 {settings.codec, settings.isa, call.number(1), settings.checksum}, call.staging());
  return call.result(call.staging().size());
}

Value openPostings(const Call& call) {
  const PostingList list(call.array<const u8>(1), isaOf(call.number(0)), true);
  call.fill(2, {list.codec().id, list.blockSize(), list.parts()});
  return call.result(list.count());
}

Value readIds(const Call& call) {
  listOf(call).readIds(0, call.target<u32>(2));
  return nullptr;
}

Value seekBlock(const Call& call) {
  const PostingList list = listOf(call);
  const size_t from = call.number(2);
  const auto ids = call.target<u32>(4);
  if (from >= list.blocks() || ids.size() < list.lengthOf(0))
    fail(ERR_CORRUPT, "the posting list has changed since it was opened");
  const size_t block = list.findBlock(from, call.number(3));
  list.readIds(block, ids.first(list.lengthOf(block)));
  call.wrote(4, 0, list.lengthOf(block));
  return call.result(block);
}

Value readFrequencies(const Call& call) {
  listOf(call).readFrequencies(call.number(2), call.target<u32>(3));
  return nullptr;
}

Value readPositions(const Call& call) {
  listOf(call).readPositions(call.number(2), call.array<const u32>(3), call.target<u32>(4));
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
  std::vector<Element> given(call.lengthOf(index));
  // All are on their way into the cache before any is read.
  for (u32 i = 0; i < given.size(); i++) {
    given[i] = call.element(index, i);
    baseline::prefetchStart(given[i].bytes().data(), given[i].length);
  }
  std::vector<IdSet> sets(given.size());
  for (size_t i = 0; i < sets.size(); i++) {
    if (given[i].isWords) {
      sets[i].array = given[i].words();
      requireApart(target, "into", sets[i].array, "a set");
      requireIncreasing(sets[i].array, i, isa);
    } else {
      requireApart(target, "into", given[i].bytes(), "a set");
      sets[i].list.emplace(given[i].bytes(), isa, false);
    }
  }
  return sets;
}

size_t combineInto(const Call& call, IdOutput output, std::span<u32> target = {}) {
  const Isa isa = isaOf(call.number(0));
  const u32 operation = call.number(1);
  std::vector<IdSet> sets = setsOf(call, 2, isa, target);
  if (operation > 3 || (operation > 1 && sets.size() != 2)) fail(ERR_INVALID_ARGUMENT, "no such operation");
  combine(static_cast<SetOperation>(operation), sets, isa, output);
  return output.count();
}

Value stageCombined(const Call& call) {
  return call.result(combineInto(call, {call.staging(), call.number(3)}));
}

Value writeCombined(const Call& call) {
  const auto target = call.target<u32>(3);
  const size_t count = combineInto(call, {call.staging(), target}, target);
  call.wrote(3, 0, count <= target.size() ? count : 0);
  return call.result(count);
}

Value takeStagedIds(const Call& call) { return call.result(heightInHeap(call.takeStaged<u32>(0))); }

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
