// Each algorithm offers `top` every document that could be among its best, and may reorder `cursors`.
#pragma once

#include "search/query/cursor.hpp"
#include "search/query/top_hits.hpp"

namespace lanepack {

using Cursors = std::span<Cursor*>;

void searchAll(Cursors cursors, TopHits& top);

void searchExhaustively(Cursors cursors, TopHits& top);
void searchByWand(Cursors cursors, TopHits& top);
void searchByMaxScore(Cursors cursors, TopHits& top);
void searchByBlockMax(Cursors cursors, TopHits& top);

inline u32 firstDocument(Cursors cursors) {
  u32 first = kNoDocument;
  for (const Cursor* cursor : cursors) first = std::min(first, cursor->document());
  return first;
}

// The score of the cursors that are at `document`, which then move on.
inline double takeScore(Cursors cursors, u32 document) {
  double score = 0;
  for (Cursor* cursor : cursors) {
    if (cursor->document() != document) continue;
    score += cursor->score();
    cursor->next();
  }
  return score;
}

}  // namespace lanepack
