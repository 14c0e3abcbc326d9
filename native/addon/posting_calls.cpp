#include "addon/call.hpp"
#include "addon/settings.hpp"
#include "codecs/codec.hpp"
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

template <void (*Combine)(std::span<PostingList>, Isa, Staging&)>
napi_value stageCombined(const Call& call) {
  const Isa isa = isaOf(call.number(0));
  const auto all = call.arrays<const u8>(1);
  for (const auto bytes : all) baseline::prefetchStart(bytes.data(), bytes.size());
  std::vector<PostingList> lists;
  lists.reserve(all.size());
  for (const auto bytes : all) lists.emplace_back(bytes, isa, false);
  Combine(lists, isa, call.staging());
  return call.result(call.staging().size() / sizeof(u32));
}

constexpr auto stageIntersection = stageCombined<intersect>;
constexpr auto stageUnion = stageCombined<unite>;

napi_value takeStagedIds(const Call& call) {
  call.takeStaged(std::as_writable_bytes(call.array<u32>(0)));
  return nullptr;
}

constexpr Export kOwn[] = {
    {"stagePostings", Call::guarded<stagePostings>},
    {"openPostings", Call::guarded<openPostings>},
    {"readIds", Call::guarded<readIds>},
    {"seekBlock", Call::guarded<seekBlock>},
    {"readFrequencies", Call::guarded<readFrequencies>},
    {"readPositions", Call::guarded<readPositions>},
    {"stageIntersection", Call::guarded<stageIntersection>},
    {"stageUnion", Call::guarded<stageUnion>},
    {"takeStagedIds", Call::guarded<takeStagedIds>},
};

}  // namespace

const std::span<const Export> kPostingCalls = kOwn;

}  // namespace lanepack
