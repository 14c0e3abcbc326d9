#include "search/query/paper/algorithms.hpp"

namespace lanepack {

void searchAsInPaper(const Context& context, const Query& query, const ListEntry* entries,
                     const double* weights, TopHits& top) {
  ArenaList<Cursor*> cursors(context.arena, query.nodes.size());
  for (size_t node = 0; node < query.nodes.size(); node++) {
    if (entries[node].count > 0)
      cursors.add(&context.arena.make<Cursor>(context, entries[node], weights[node]));
  }
  if (cursors.items().empty()) return;
  if (query.algorithm == Algorithm::wand) return searchByWand(cursors.items(), top);
  if (query.algorithm == Algorithm::maxScore) return searchByMaxScore(cursors.items(), top);
  searchExhaustively(cursors.items(), top);
}

}  // namespace lanepack
