#pragma once

#include <algorithm>
#include <deque>
#include <numeric>

#include "search/index_writer.hpp"

namespace lanepack {

// Posting lists in memory. Each is linked backwards through one pool, so that no list has room to spare.
class Inverter {
 public:
  [[nodiscard]] size_t memory() const {
    return terms_.memory() + 2 * sizeof(u32) * lasts_.capacity() + kPostingBytes * postings_.size();
  }

  [[nodiscard]] bool isCrowded() const { return terms_.isCrowded() || isNearlyFull(lasts_); }
  void makeRoom() {
    terms_.makeRoom();
    growIfNearlyFull(lasts_);
  }

  // Occurrences of a term come in the order of their documents.
  void add(std::string_view term, u32 document) { count(terms_.add(term), document); }

  // The same for a term that comes in pieces.
  void addPiece(std::string_view piece) { terms_.addPiece(piece); }
  [[nodiscard]] bool hasPieces() const { return terms_.hasPieces(); }
  void endPieces(u32 document) { count(terms_.endPieces(), document); }

  // False if the term has a list already.
  bool addList(std::string_view term, std::span<const u32> documents, std::span<const u32> frequencies) {
    const size_t number = terms_.add(term);
    if (lastOf(number) != kNone) return false;
    for (size_t i = 0; i < documents.size(); i++) append(number, documents[i], frequencies[i]);
    return true;
  }

  void writeTo(IndexWriter& writer) const {
    std::vector<u32> order(terms_.size()), documents, frequencies;
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [this](u32 number) { return terms_[number]; });
    for (const u32 number : order) {
      documents.clear();
      frequencies.clear();
      for (u32 at = lasts_[number]; at != kNone; at = postings_[at].before) {
        documents.push_back(postings_[at].document);
        frequencies.push_back(postings_[at].frequency);
      }
      std::ranges::reverse(documents);
      std::ranges::reverse(frequencies);
      if (!documents.empty()) writer.put(terms_[number], IndexWriter::Term::lasting, documents, frequencies);
    }
  }

 private:
  static constexpr u32 kNone = ~0U;

  struct Posting {
    u32 document, frequency, before;
  };
  // With the deque's own overhead.
  static constexpr size_t kPostingBytes = sizeof(Posting) + 1;

  u32 lastOf(size_t number) {
    if (number == lasts_.size()) lasts_.push_back(kNone);
    return lasts_[number];
  }

  void count(size_t number, u32 document) {
    const u32 last = lastOf(number);
    if (last != kNone && postings_[last].document == document) {
      postings_[last].frequency++;
    } else {
      append(number, document, 1);
    }
  }

  void append(size_t number, u32 document, u32 frequency) {
    postings_.push_back({document, frequency, lasts_[number]});
    lasts_[number] = postings_.size() - 1;
  }

  StringTable terms_;
  std::vector<u32> lasts_;
  std::deque<Posting> postings_;
};

}  // namespace lanepack
