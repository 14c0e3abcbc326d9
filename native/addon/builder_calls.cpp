#include "addon/handle.hpp"
#include "addon/job.hpp"
#include "addon/settings.hpp"
#include "search/index_builder.hpp"

namespace lanepack {
namespace {

using BuilderHandle = Handle<IndexBuilder>;

IndexBuilder& builderOf(const Call& call) { return *BuilderHandle::of(call).shared(); }

napi_value createBuilder(const Call& call) {
  const CompressOptions settings = settingsOf(call.number(0));
  return BuilderHandle::create(call, std::cref(*settings.codec), settings.isa);
}

napi_value weighBuilder(const Call& call) {
  const IndexBuilder& builder = builderOf(call);
  BuilderHandle::of(call).reportMemory(call.env());
  call.fill(1, {builder.isCrowded()});
  return call.result(builder.memory());
}

napi_value addDocument(const Call& call) {
  const bool named = Napi::Value(call.env(), call.argument(1)).IsString();
  const std::string id = named ? call.text(1) : "";
  return call.result(builderOf(call).addDocument(named ? std::optional<std::string_view>(id) : std::nullopt,
                                                 call.number(2)));
}

napi_value addAsciiText(const Call& call) {
  std::string text = call.text(1);
  builderOf(call).addAsciiText(text, call.number(2) != 0);
  return nullptr;
}

napi_value addTokens(const Call& call) {
  builderOf(call).addTokens(call.text(1));
  return nullptr;
}

napi_value addList(const Call& call) {
  builderOf(call).addList(call.text(1), call.array<const u32>(2), call.array<const u32>(3));
  return nullptr;
}

// Runs work(builder) on the thread pool.
template <class Work>
napi_value startWork(const Call& call, std::initializer_list<size_t> held, Work work) {
  return Job::start(call, held, [work, builder = BuilderHandle::of(call).shared()] {
    work(*builder);
    return nullptr;
  });
}

napi_value addLongList(const Call& call) {
  return startWork(
      call, {2, 3},
      [term = call.text(1), documents = call.array<const u32>(2), frequencies = call.array<const u32>(3)](
          IndexBuilder& builder) { builder.addList(term, documents, frequencies); });
}

napi_value makeRoom(const Call& call) { return startWork(call, {}, std::mem_fn(&IndexBuilder::makeRoom)); }

napi_value addIndex(const Call& call) {
  return startWork(
      call, {}, [descriptor = static_cast<int>(call.number(1)), name = call.text(2)](IndexBuilder& builder) {
        builder.addIndex(descriptor, name);
      });
}

template <auto Write>
napi_value writeToFile(const Call& call) {
  return startWork(call, {}, [descriptor = static_cast<int>(call.number(1))](IndexBuilder& builder) {
    (builder.*Write)(descriptor);
  });
}

// Freeing millions of postings, and unmapping the segments, would stall the event loop.
napi_value closeBuilder(const Call& call) {
  return Job::start(call, {}, [builder = BuilderHandle::of(call).release(call.env())]() mutable {
    builder.reset();
    return nullptr;
  });
}

constexpr Export kOwn[] = {
    {"createBuilder", Call::guarded<createBuilder>},
    {"weighBuilder", Call::guarded<weighBuilder>},
    {"addDocument", Call::guarded<addDocument>},
    {"addAsciiText", Call::guarded<addAsciiText>},
    {"addTokens", Call::guarded<addTokens>},
    {"addList", Call::guarded<addList>},
    {"addLongList", Call::guarded<addLongList>},
    {"makeRoom", Call::guarded<makeRoom>},
    {"addIndex", Call::guarded<addIndex>},
    {"writeSegment", Call::guarded<writeToFile<&IndexBuilder::writeSegment>>},
    {"mergeSegments", Call::guarded<writeToFile<&IndexBuilder::mergeSegments>>},
    {"writeIndex", Call::guarded<writeToFile<&IndexBuilder::writeIndex>>},
    {"closeBuilder", Call::guarded<closeBuilder>},
};

}  // namespace

const std::span<const Export> kBuilderCalls = kOwn;

}  // namespace lanepack
