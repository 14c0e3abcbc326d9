// MaxScore (Turtle and Flood 1995). The lists whose bounds together make no hit are optional: they bring no
// documents of their own, and are looked up only while a document could still be a hit.
#include "search/query/paper/algorithms.hpp"

namespace lanepack {

void searchByMaxScore(Cursors cursors, TopHits& top) {
  std::ranges::sort(cursors, {}, &Cursor::bound);
  // Of the first i lists.
  std::vector<double> bounds{0};
  for (const Cursor* cursor : cursors) bounds.push_back(bounds.back() + cursor->bound());

  size_t optional = 0;
  const auto oneMoreIsOptional = [&] {
    return optional < cursors.size() && bounds[optional + 1] <= top.threshold();
  };
  const auto complete = [&](u32 document, double score) {
    for (size_t i = optional; i > 0 && score + bounds[i] > top.threshold(); i--) {
      cursors[i - 1]->advance(document);
      if (cursors[i - 1]->document() == document) score += cursors[i - 1]->score();
    }
    top.offer(document, score);
    return !oneMoreIsOptional();
  };
  while (!scoreInOrder(cursors.subspan(optional), complete)) {
    while (oneMoreIsOptional()) optional++;
  }
}

}  // namespace lanepack
