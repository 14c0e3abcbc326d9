// AND, a document at a time. The shortest list leads, and the others skip to its documents.
#include "search/query/algorithms.hpp"

namespace lanepack {

void searchAll(Cursors cursors, TopHits& top) {
  std::ranges::sort(cursors, {}, &Cursor::count);
  Cursor& lead = *cursors[0];
  double othersBound = 0;
  for (const Cursor* cursor : cursors.subspan(1)) othersBound += cursor->bound();

  for (u32 document = lead.document(); document != kNoDocument; document = lead.document()) {
    // Scoring one posting costs less than finding it in the other lists.
    if (top.threshold() > othersBound && lead.score() + othersBound <= top.threshold()) {
      lead.next();
      continue;
    }
    u32 reached = document;
    for (size_t i = 1; i < cursors.size() && reached == document; i++) {
      cursors[i]->advance(document);
      reached = cursors[i]->document();
    }
    if (reached == document) {
      top.offer(document, takeScore(cursors, document));
    } else {
      lead.advance(reached);
    }
  }
}

}  // namespace lanepack
