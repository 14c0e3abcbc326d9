#include "search/index_writer.hpp"

#include <numeric>

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"
#include "postings/writer.hpp"
#include "search/bm25.hpp"
#include "simd/bits.hpp"

namespace lanepack {
namespace {

// A term shares no more than this with the one before, which saves keeping all of that.
constexpr size_t kHugeTerm = 65536;

void appendVarint(std::string& out, u64 value) {
  u8 bytes[baseline::kMaxLongVarintBytes];
  out.append(bytes, baseline::putVarintBytewise(bytes, value));
}

}  // namespace

IndexWriter::IndexWriter(int descriptor, const CodecEntry& codec, Isa isa, const Documents* documents)
    : file_(descriptor, isa), codec_(codec), isa_(isa), documents_(documents) {
  footer_.codec = codec.id;
  footer_.documents = documents != nullptr ? documents->lengths.size() : kNoDocument;
  if (documents != nullptr)
    footer_.totalLength = std::accumulate(documents->lengths.begin(), documents->lengths.end(), u64{0});
  file_.put(bytesOf(kIndexSignature));
  file_.put({&kIndexVersion, 1});
}

void IndexWriter::put(std::string_view term, Term life, std::span<const u32> documents,
                      std::span<const u32> frequencies) {
  if (std::ranges::adjacent_find(documents, std::greater_equal()) != documents.end()) {
    fail(ERR_UNSORTED, "the list of the term \"", term, "\" is out of order, or is given twice");
  }
  if (documents.back() >= footer_.documents) {
    fail(ERR_INVALID_VALUE, "the term \"", term, "\" is in document ", documents.back(),
         ", but there are only ", footer_.documents);
  }
  putTerm(term, life);
  const bool allOnes = std::ranges::all_of(frequencies, [](u32 frequency) { return frequency == 1; });
  appendVarint(entries_, 2 * documents.size() + allOnes);
  if (documents.size() == 1) {
    appendVarint(entries_, documents[0]);
    if (!allOnes) appendVarint(entries_, frequencies[0]);
  } else {
    const u64 start = file_.offset();
    putList(documents, frequencies, allOnes);
    appendVarint(entries_, file_.offset() - start);
  }
  footer_.postings += documents.size();
  if (++footer_.terms % kTermsPerBlock == 0) endBlock();
}

void IndexWriter::putTerm(std::string_view term, Term life) {
  const size_t shared = std::ranges::mismatch(term, term_).in1 - term.begin(), fresh = term.size() - shared;
  entries_.push_back(static_cast<char>(16 * std::min(shared, kLongLength) + std::min(fresh, kLongLength)));
  if (shared >= kLongLength) appendVarint(entries_, shared - kLongLength);
  if (fresh >= kLongLength) appendVarint(entries_, fresh - kLongLength);
  term_ = term.substr(0, kHugeTerm);
  if (fresh >= kHugeTerm && life == Term::lasting) {
    borrowed_.emplace_back(entries_.size(), term.substr(shared));
    return;
  }
  // With room for what follows, so that a huge term is seldom copied again.
  if (fresh >= kHugeTerm) entries_.reserve(entries_.size() + fresh + kHugeTerm);
  entries_ += term.substr(shared);
}

void IndexWriter::putList(std::span<const u32> documents, std::span<const u32> frequencies, bool allOnes) {
  if (documents.size() >= kLongList) {
    putBounds(documents, frequencies);
    encodePostings({allOnes ? 1U : 2U, documents, frequencies, {}}, {&codec_, isa_, kIndexBlockSize, false},
                   staging_);
    file_.put(staging_.bytes());
    return;
  }
  const CodecEntry& codec = codecForList(codec_, documents.size());
  Codec(codec, isa_, true).stage(documents, staging_);
  file_.put(staging_.bytes());
  if (allOnes) return;
  Codec(codec, isa_, false).stage(frequencies, staging_);
  file_.put(staging_.bytes());
}

void IndexWriter::putBounds(std::span<const u32> documents, std::span<const u32> frequencies) {
  const double inverseMean = inverseMeanLength(footer_.documents, footer_.totalLength);
  std::vector<u16> bounds;
  for (size_t first = 0; first < documents.size(); first += kIndexBlockSize) {
    double least = HUGE_VAL;
    for (size_t i = first; i < std::min(first + kIndexBlockSize, documents.size()); i++) {
      least = std::min(
          least, dilutionOf(frequencies[i], documents_ != nullptr ? documents_->lengths[documents[i]] : 0,
                            inverseMean));
    }
    bounds.push_back(packBound(least));
  }
  file_.put(bytesOf(bounds));
}

void IndexWriter::endBlock() {
  std::string head;
  appendVarint(head, file_.offset() - listsStart_);
  footer_.listBytes += file_.offset() - listsStart_;
  blocks_.push_back(file_.offset());
  file_.put(bytesOf(head));
  size_t written = 0;
  for (const auto& [at, ending] : borrowed_) {
    file_.put(bytesOf(entries_).subspan(written, at - written));
    file_.put(bytesOf(ending));
    written = at;
  }
  file_.put(bytesOf(entries_).subspan(written));
  borrowed_.clear();
  listsStart_ = file_.offset();
  entries_.clear();
  term_.clear();
}

// Returns their width. Each takes a bit at least, so that a small file cannot claim many documents.
template <class T>
u8 IndexWriter::putPacked(const std::vector<T>& values) {
  const size_t width = values.empty() ? 0 : std::bit_width(std::ranges::max(values) | 1),
               size = baseline::ceilDiv(values.size() * width, 8);
  std::vector<u8> bytes(size + 8);
  for (size_t i = 0, bit = 0; i < values.size(); i++, bit += width)
    baseline::orBitsAt(bytes.data(), bit, values[i]);
  file_.put({bytes.data(), size});
  return width;
}

void IndexWriter::finish() {
  if (!entries_.empty()) endBlock();
  footer_.blocks = file_.offset();
  file_.put(bytesOf(blocks_));

  const Documents none;
  const Documents& own = documents_ != nullptr ? *documents_ : none;
  footer_.lengths = file_.offset();
  footer_.lengthWidth = putPacked(own.lengths);
  footer_.idEnds = file_.offset();
  footer_.idEndWidth = putPacked(own.ids.ends());
  footer_.ids = file_.offset();
  footer_.hasIds = own.ids.size() > 0;
  file_.put(own.ids.bytes());
  file_.finish(footer_);
}

}  // namespace lanepack
