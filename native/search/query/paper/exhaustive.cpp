// OR, scoring every document of every list.
#include "search/query/paper/algorithms.hpp"

namespace lanepack {

void searchExhaustively(Cursors cursors, TopHits& top) {
  scoreInOrder(cursors, [&](u32 document, double score) {
    top.offer(document, score);
    return true;
  });
}

}  // namespace lanepack
