#pragma once

#include <algorithm>

#include "search/query/paper/cursor.hpp"

namespace lanepack {

using Cursors = std::span<Cursor*>;

// The cursors in order, as far as a step needs them. The rest are a heap, so that a step costs by the cursors
// that it moves, and not by the length of the query.
class Lineup {
 public:
  explicit Lineup(Cursors cursors) : cursors_(cursors), waiting_(cursors.size()) {
    std::ranges::make_heap(cursors_, isLater);
  }

  [[nodiscard]] u32 nextDocument() const { return waiting_ > 0 ? cursors_[0]->document() : kNoDocument; }

  const Cursor& takeNext() {
    std::ranges::pop_heap(cursors_.first(waiting_--), isLater);
    return *cursors_[waiting_];
  }

  void takeAllAt(u32 document) {
    while (nextDocument() == document) takeNext();
  }

  // The last to be taken comes first.
  [[nodiscard]] Cursors taken() const { return cursors_.subspan(waiting_); }

  void putBack() {
    while (waiting_ < cursors_.size()) std::ranges::push_heap(cursors_.first(++waiting_), isLater);
  }

 private:
  static constexpr auto isLater = [](const Cursor* a, const Cursor* b) {
    return a->document() > b->document();
  };

  Cursors cursors_;
  size_t waiting_;
};

}  // namespace lanepack
