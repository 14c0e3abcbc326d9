// WAND (Broder et al. 2003). With the cursors in order, the pivot is the first at which their bounds add up
// to a hit. No earlier document can be one.
#include "search/query/paper/algorithms.hpp"

namespace lanepack {

void searchByWand(Cursors cursors, TopHits& top) {
  for (Lineup lineup(cursors);; lineup.putBack()) {
    const u32 first = lineup.nextDocument();
    u32 pivot = kNoDocument;
    double bound = 0;
    do {
      pivot = lineup.nextDocument();
      if (pivot == kNoDocument) return;
      bound += lineup.takeNext().bound();
    } while (bound <= top.threshold());

    if (first == pivot) {
      lineup.takeAllAt(pivot);
      top.offer(pivot, takeScore(lineup.taken(), pivot));
    } else {
      for (Cursor* cursor : lineup.taken()) cursor->advance(pivot);
    }
  }
}

}  // namespace lanepack
