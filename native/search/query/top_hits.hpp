#pragma once

#include <algorithm>
#include <vector>

#include "simd/types.hpp"

namespace lanepack {

struct Hit {
  u32 document;
  double score;
};

// The best k, at least 1, of hits that come in the order of their documents. So a tie goes to the one held.
class TopHits {
 public:
  explicit TopHits(size_t k) : k_(k) {}

  // A hit has to score more than this.
  [[nodiscard]] double threshold() const { return threshold_; }

  void offer(u32 document, double score) {
    if (score > threshold_) [[unlikely]] {
      insert({document, score});
    }
  }

  std::vector<Hit> ranked() && {
    std::ranges::sort(heap_, isBetter);
    return std::move(heap_);
  }

 private:
  static constexpr auto isBetter = [](const Hit& a, const Hit& b) {
    return a.score != b.score ? a.score > b.score : a.document < b.document;
  };

  void insert(Hit hit) {
    if (heap_.size() == k_) {
      std::ranges::pop_heap(heap_, isBetter);
      heap_.pop_back();
    }
    heap_.push_back(hit);
    std::ranges::push_heap(heap_, isBetter);
    if (heap_.size() == k_) threshold_ = heap_.front().score;
  }

  size_t k_;
  double threshold_ = -1;
  std::vector<Hit> heap_;
};

}  // namespace lanepack
