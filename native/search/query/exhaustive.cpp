// OR, scoring every document of every list.
#include "search/query/algorithms.hpp"

namespace lanepack {

void searchExhaustively(Cursors cursors, TopHits& top) {
  for (u32 document = firstDocument(cursors); document != kNoDocument; document = firstDocument(cursors)) {
    top.offer(document, takeScore(cursors, document));
  }
}

}  // namespace lanepack
