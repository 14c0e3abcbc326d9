#include "search/query/search.hpp"

#include <memory>

#include "search/query/algorithms.hpp"

namespace lanepack {

std::vector<Hit> search(IndexReader& index, const Query& query) {
  const Footer& footer = index.footer();
  const auto idfOf = [&](const TermEntry& entry) {
    return Bm25::idf(static_cast<double>(footer.documents), static_cast<double>(entry.count));
  };
  std::vector<TermEntry> entries;
  double totalIdf = 0;
  for (const std::string& term : query.terms) {
    if (auto entry = index.dictionary().find(term)) {
      totalIdf += idfOf(*entry);
      entries.push_back(std::move(*entry));
    } else if (query.algorithm == Algorithm::all) {
      return {};
    }
  }
  if (entries.empty() || query.k == 0) return {};

  const Bm25 bm25(query.k1, query.b, inverseMeanLength(footer.documents, footer.totalLength), totalIdf);
  std::vector<std::unique_ptr<Cursor>> owned;
  std::vector<Cursor*> cursors;
  cursors.reserve(entries.size());
  for (const TermEntry& entry : entries)
    cursors.push_back(owned.emplace_back(std::make_unique<Cursor>(index, entry, bm25, idfOf(entry))).get());

  TopHits top(query.k);
  switch (query.algorithm) {
    case Algorithm::all: searchAll(cursors, top); break;
    case Algorithm::exhaustive: searchExhaustively(cursors, top); break;
    case Algorithm::wand: searchByWand(cursors, top); break;
    case Algorithm::maxScore: searchByMaxScore(cursors, top); break;
    case Algorithm::blockMax: searchByBlockMax(cursors, top); break;
  }
  return std::move(top).ranked();
}

}  // namespace lanepack
