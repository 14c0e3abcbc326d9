#include "search/index_builder.hpp"

#include <queue>

#include "codecs/codec.hpp"

namespace lanepack {
namespace {

// Zero for what is no letter or digit.
constexpr baseline::Table<char, 256> kLowered([](size_t c) {
  if (c >= 'A' && c <= 'Z') return c - 'A' + 'a';
  return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ? c : 0;
});

}  // namespace

bool IndexBuilder::isCrowded() const {
  return inverter_.isCrowded() || documents_.ids.isCrowded() || isNearlyFull(documents_.lengths);
}

void IndexBuilder::makeRoom() {
  inverter_.makeRoom();
  documents_.ids.makeRoom();
  growIfNearlyFull(documents_.lengths);
}

bool IndexBuilder::addDocument(std::optional<std::string_view> id, u32 length) {
  const size_t number = documents_.lengths.size();
  if (number == kNoDocument) fail(ERR_LIMIT, "an index holds up to ", number, " documents");
  // Documents that had only their numbers get those as ids.
  if (id && documents_.ids.size() < number) {
    for (size_t earlier = 0; earlier < number; earlier++) documents_.ids.add(std::to_string(earlier));
  }
  if ((id || documents_.ids.size() > 0) &&
      documents_.ids.add(id ? std::string(*id) : std::to_string(number)) != number)
    return false;
  documents_.lengths.push_back(length);
  return true;
}

void IndexBuilder::addToken(std::string_view token) {
  inverter_.add(token, documents_.lengths.size() - 1);
  documents_.lengths.back()++;
}

void IndexBuilder::addAsciiText(std::string& text, bool more) {
  for (char& c : text) c = kLowered[static_cast<u8>(c)];
  const char* at = text.c_str();
  const char* const end = at + text.size();
  if (inverter_.hasPieces()) {
    const std::string_view rest(at);
    inverter_.addPiece(rest);
    at += rest.size();
    if (more && at == end) return;
    inverter_.endPieces(documents_.lengths.size() - 1);
    documents_.lengths.back()++;
  }
  for (; at < end; at++) {
    if (*at == 0) continue;
    const std::string_view token(at);
    at += token.size();
    more&& at == end ? inverter_.addPiece(token) : addToken(token);
  }
}

void IndexBuilder::addTokens(std::string_view tokens) {
  for (size_t end = tokens.find('\0'); end != std::string_view::npos; end = tokens.find('\0')) {
    addToken(tokens.substr(0, end));
    tokens.remove_prefix(end + 1);
  }
}

void IndexBuilder::addList(std::string_view term, std::span<const u32> documents,
                           std::span<const u32> frequencies) {
  requireCountInLimit(documents.size());
  if (documents.size() != frequencies.size()) {
    fail(ERR_INVALID_ARGUMENT, "the term \"", term, "\" has ", documents.size(), " ids, but ",
         frequencies.size(), " frequencies");
  }
  if (std::ranges::find(frequencies, 0U) != frequencies.end())
    fail(ERR_INVALID_VALUE, "the term \"", term, "\" has a frequency of 0");
  if (!inverter_.addList(term, documents, frequencies))
    fail(ERR_INVALID_VALUE, "the term \"", term, "\" is given twice");
}

void IndexBuilder::addIndex(int descriptor, const std::string& name) {
  Part part;
  part.index = std::make_unique<IndexReader>(descriptor, name, isa_);
  part.base = static_cast<u32>(documents_.lengths.size());
  IndexReader& index = *part.index;
  const DocumentLengths lengths = index.lengths();
  for (size_t document = 0; document < index.footer().documents; document++) {
    const auto id = index.footer().hasIds != 0 ? std::optional(index.idOf(document)) : std::nullopt;
    if (!addDocument(id, lengths[document])) {
      fail(ERR_DUPLICATE_ID, "the id \"", id.value_or(std::to_string(part.base + document)), "\" of ", name,
           " is in an earlier index too");
    }
  }
  parts_.push_back(std::move(part));
}

void IndexBuilder::writeSegment(int descriptor) {
  IndexWriter writer(descriptor, allCodecs()[0], isa_, nullptr);
  inverter_.writeTo(writer);
  writer.finish();
  parts_.push_back(
      {std::make_unique<IndexReader>(descriptor, "a segment", isa_, IndexReader::Kind::segment), 0});
  inverter_ = {};
}

void IndexBuilder::mergeSegments(int descriptor) {
  IndexWriter writer(descriptor, allCodecs()[0], isa_, nullptr);
  merge(writer);
  writer.finish();
  parts_[0] = {std::make_unique<IndexReader>(descriptor, "a segment", isa_, IndexReader::Kind::segment), 0};
  parts_.resize(1);
}

void IndexBuilder::writeIndex(int descriptor) const {
  IndexWriter writer(descriptor, codec_, isa_, &documents_);
  parts_.empty() ? inverter_.writeTo(writer) : merge(writer);
  writer.finish();
}

void IndexBuilder::merge(IndexWriter& writer) const {
  std::vector<Dictionary::Walk> terms;
  terms.reserve(parts_.size());
  // The least term first, and for one term the earliest part, whose documents come first.
  const auto later = [&](size_t a, size_t b) {
    return std::tie(terms[a].entry().term, a) > std::tie(terms[b].entry().term, b);
  };
  std::priority_queue<size_t, std::vector<size_t>, decltype(later)> heads(later);
  for (const Part& part : parts_) {
    if (terms.emplace_back(part.index->dictionary().walk()).next()) heads.push(terms.size() - 1);
  }

  std::vector<u32> documents, frequencies;
  std::vector<size_t> sharing;
  while (!heads.empty()) {
    const std::string& term = terms[heads.top()].entry().term;
    documents.clear();
    frequencies.clear();
    for (sharing.clear(); !heads.empty() && terms[heads.top()].entry().term == term; heads.pop()) {
      const size_t part = sharing.emplace_back(heads.top()), start = documents.size();
      documents.resize(start + terms[part].entry().count);
      frequencies.resize(documents.size());
      parts_[part].index->readList(terms[part].entry(), &documents[start], &frequencies[start]);
      for (size_t i = start; i < documents.size(); i++) documents[i] += parts_[part].base;
    }
    writer.put(term, IndexWriter::Term::fleeting, documents, frequencies);
    for (const size_t part : sharing) {
      if (terms[part].next()) heads.push(part);
    }
  }
}

}  // namespace lanepack
