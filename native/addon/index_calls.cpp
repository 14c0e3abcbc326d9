#include "addon/job.hpp"
#include "addon/settings.hpp"
#include "search/index_builder.hpp"
#include "search/query/search.hpp"

namespace lanepack {
namespace {

// Emptied on close, so that memory and mappings do not wait for the garbage collector.
// Running work shares it.
template <class T>
using Handle = Napi::External<std::shared_ptr<T>>;

template <class T, class... Arguments>
napi_value createHandle(const Call& call, Arguments... arguments) {
  auto made = std::make_shared<T>(arguments...);
  return Handle<T>::New(call.env(), new std::shared_ptr<T>(std::move(made)),
                        [](Napi::Env, std::shared_ptr<T>* own) { delete own; });
}

template <class T>
std::shared_ptr<T>& handleOf(const Call& call) {
  return *Handle<T>(call.env(), call.argument(0)).Data();
}

template <class T>
const std::shared_ptr<T>& openHandle(const Call& call) {
  const auto& handle = handleOf<T>(call);
  if (!handle) fail(ERR_CLOSED, "the index is closed");
  return handle;
}

template <class T>
napi_value closeHandle(const Call& call) {
  handleOf<T>(call).reset();
  return nullptr;
}

std::string stringOf(const Call& call, size_t index) {
  return Napi::String(call.env(), call.argument(index));
}
IndexBuilder& builderOf(const Call& call) { return *openHandle<IndexBuilder>(call); }
IndexReader& indexOf(const Call& call) { return *openHandle<IndexReader>(call); }

napi_value createBuilder(const Call& call) {
  const CompressOptions settings = settingsOf(call.number(0));
  return createHandle<IndexBuilder>(call, std::cref(*settings.codec), settings.isa);
}

napi_value addDocument(const Call& call) {
  const bool named = Napi::Value(call.env(), call.argument(1)).IsString();
  const std::string id = named ? stringOf(call, 1) : "";
  return call.result(builderOf(call).addDocument(named ? std::optional<std::string_view>(id) : std::nullopt,
                                                 call.number(2)));
}

napi_value addText(const Call& call) {
  IndexBuilder& builder = builderOf(call);
  std::string text = stringOf(call, 1);
  call.number(2) != 0 ? builder.addAsciiText(text) : builder.addTokens(text);
  return call.result(builder.memory());
}

napi_value addList(const Call& call) {
  builderOf(call).addList(stringOf(call, 1), call.array<const u32>(2), call.array<const u32>(3));
  return call.result(builderOf(call).memory());
}

// Runs work(builder, descriptor) on the thread pool.
template <class Work>
napi_value startOnFile(const Call& call, Work work) {
  return Job::start(
      call, {},
      [work, builder = openHandle<IndexBuilder>(call), descriptor = static_cast<int>(call.number(1))] {
        work(*builder, descriptor);
        return nullptr;
      });
}

napi_value addIndex(const Call& call) {
  return startOnFile(call, [name = stringOf(call, 2)](IndexBuilder& builder, int descriptor) {
    builder.addIndex(descriptor, name);
  });
}
napi_value writeSegment(const Call& call) {
  return startOnFile(call, std::mem_fn(&IndexBuilder::writeSegment));
}
napi_value mergeSegments(const Call& call) {
  return startOnFile(call, std::mem_fn(&IndexBuilder::mergeSegments));
}
napi_value writeIndex(const Call& call) { return startOnFile(call, std::mem_fn(&IndexBuilder::writeIndex)); }

napi_value openIndex(const Call& call) {
  return createHandle<IndexReader>(call, static_cast<int>(call.number(1)), stringOf(call, 2),
                                   isaOf(call.number(0)));
}

napi_value describeIndex(const Call& call) {
  const Footer& footer = indexOf(call).footer();
  const std::pair<const char*, u64> facts[] = {
      {"version", kIndexVersion},
      {"codec", footer.codec},
      {"documents", footer.documents},
      {"terms", footer.terms},
      {"postings", footer.postings},
      {"totalLength", footer.totalLength},
      {"byteLength", indexOf(call).fileSize()},
      {"listBytes", footer.listBytes},
      {"dictionaryBytes", footer.lengths - kOpeningBytes - footer.listBytes},
      {"lengthBytes", footer.idEnds - footer.lengths},
      {"idBytes", footer.checksums - footer.idEnds},
      {"checksumBytes", indexOf(call).fileSize() - footer.checksums + kOpeningBytes},
  };
  Napi::Object object = Napi::Object::New(call.env());
  for (const auto& [name, value] : facts) object[name] = static_cast<double>(value);
  return object;
}

napi_value verifyIndex(const Call& call) {
  indexOf(call).verify();
  return nullptr;
}

napi_value searchIndex(const Call& call) {
  IndexReader& index = indexOf(call);
  const auto numbers = call.array<double>(4);
  if (numbers.size() < 2) fail(ERR_INVALID_ARGUMENT, "k1 and b are missing");
  Query query{{},
              static_cast<Algorithm>(call.number(2)),
              std::min<size_t>(call.number(3), numbers.size() / 2),
              numbers[0],
              numbers[1]};
  const Napi::Array terms(call.env(), call.argument(1));
  for (u32 i = 0, count = terms.Length(); i < count; i++)
    query.terms.push_back(terms.Get(i).As<Napi::String>());

  const std::vector<Hit> hits = search(index, query);
  Napi::Array ids = Napi::Array::New(call.env(), hits.size());
  for (size_t i = 0; i < hits.size(); i++) {
    numbers[2 * i] = hits[i].document;
    numbers[2 * i + 1] = hits[i].score;
    ids.Set(static_cast<u32>(i), index.idOf(hits[i].document));
  }
  return ids;
}

napi_value findTerm(const Call& call) {
  const auto entry = indexOf(call).dictionary().find(stringOf(call, 1));
  return entry ? call.result(entry->ordinal) : nullptr;
}

napi_value termAt(const Call& call) {
  const TermEntry entry = indexOf(call).dictionary().walkFrom(call.number(1)).entry();
  call.fill(2, {entry.count});
  return Napi::String::New(call.env(), entry.term);
}

napi_value readList(const Call& call) {
  const TermEntry entry = indexOf(call).dictionary().walkFrom(call.number(1)).entry();
  const auto documents = call.array<u32>(2), frequencies = call.array<u32>(3);
  if (documents.size() != entry.count || frequencies.size() != entry.count)
    fail(ERR_CORRUPT, "the index has changed");
  indexOf(call).readList(entry, documents.data(), frequencies.data());
  return nullptr;
}

napi_value documentAt(const Call& call) {
  IndexReader& index = indexOf(call);
  const size_t document = call.number(1);
  if (document >= index.footer().documents)
    fail(ERR_INVALID_ARGUMENT, "the index has no document ", document);
  call.fill(2, {index.lengths()[document]});
  return Napi::String::New(call.env(), index.idOf(document));
}

constexpr Export kOwn[] = {
    {"createBuilder", Call::guarded<createBuilder>},
    {"addDocument", Call::guarded<addDocument>},
    {"addText", Call::guarded<addText>},
    {"addList", Call::guarded<addList>},
    {"addIndex", Call::guarded<addIndex>},
    {"writeSegment", Call::guarded<writeSegment>},
    {"mergeSegments", Call::guarded<mergeSegments>},
    {"writeIndex", Call::guarded<writeIndex>},
    {"closeBuilder", Call::guarded<closeHandle<IndexBuilder>>},
    {"openIndex", Call::guarded<openIndex>},
    {"describeIndex", Call::guarded<describeIndex>},
    {"verifyIndex", Call::guarded<verifyIndex>},
    {"searchIndex", Call::guarded<searchIndex>},
    {"findTerm", Call::guarded<findTerm>},
    {"termAt", Call::guarded<termAt>},
    {"readList", Call::guarded<readList>},
    {"documentAt", Call::guarded<documentAt>},
    {"closeIndex", Call::guarded<closeHandle<IndexReader>>},
};

}  // namespace

const std::span<const Export> kIndexCalls = kOwn;

}  // namespace lanepack
