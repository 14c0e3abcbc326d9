#include "addon/handle.hpp"
#include "addon/settings.hpp"
#include "search/query/search.hpp"

namespace lanepack {
namespace {

using IndexHandle = Handle<IndexReader>;

IndexReader& indexOf(const Call& call) { return *IndexHandle::of(call).shared(); }

napi_value openIndex(const Call& call) {
  return IndexHandle::create(call, static_cast<int>(call.number(1)), call.text(2), isaOf(call.number(0)));
}

napi_value closeIndex(const Call& call) {
  IndexHandle::of(call).release(call.env());
  return nullptr;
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
  const auto numbers = call.array<double>(6);
  Query query{.terms = {},
              .algorithm = static_cast<Algorithm>(call.number(2)),
              .k = std::min<size_t>(call.number(3), numbers.size() / 2),
              .k1 = call.real(4),
              .b = call.real(5)};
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

napi_value seekTerm(const Call& call) {
  const auto entry = indexOf(call).dictionary().lowerBound(call.text(1));
  return call.result(entry ? entry->ordinal : indexOf(call).footer().terms);
}

napi_value readTerms(const Call& call) {
  const auto counts = call.array<u32>(2);
  Napi::Array terms = Napi::Array::New(call.env());
  auto walk = indexOf(call).dictionary().walkFrom(call.number(1));
  for (u32 i = 0; i < counts.size() && (i == 0 || walk.next()); i++) {
    terms.Set(i, walk.entry().term);
    counts[i] = walk.entry().count;
  }
  return terms;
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
    {"openIndex", Call::guarded<openIndex>},     {"describeIndex", Call::guarded<describeIndex>},
    {"verifyIndex", Call::guarded<verifyIndex>}, {"searchIndex", Call::guarded<searchIndex>},
    {"seekTerm", Call::guarded<seekTerm>},       {"readTerms", Call::guarded<readTerms>},
    {"readList", Call::guarded<readList>},       {"documentAt", Call::guarded<documentAt>},
    {"closeIndex", Call::guarded<closeIndex>},
};

}  // namespace

const std::span<const Export> kIndexCalls = kOwn;

}  // namespace lanepack
