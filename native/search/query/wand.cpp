// WAND (Broder et al. 2003). With the cursors in order, the pivot is the first at which their bounds add up
// to a hit. No earlier document can be one.
#include "search/query/algorithms.hpp"

namespace lanepack {

void searchByWand(Cursors cursors, TopHits& top) {
  for (;;) {
    std::ranges::sort(cursors, {}, &Cursor::document);
    size_t pivot = 0;
    for (double bound = 0; pivot < cursors.size() && (bound += cursors[pivot]->bound()) <= top.threshold();)
      pivot++;
    if (pivot == cursors.size() || cursors[pivot]->document() == kNoDocument) return;

    const u32 document = cursors[pivot]->document();
    if (cursors[0]->document() == document) {
      top.offer(document, takeScore(cursors, document));
    } else {
      for (Cursor* cursor : cursors.first(pivot)) cursor->advance(document);
    }
  }
}

}  // namespace lanepack
