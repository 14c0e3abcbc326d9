#pragma once

#include <algorithm>
#include <vector>

#include "search/file/layout.hpp"

namespace lanepack {

// The new numbers of documents, where some are left out.
class Renumbering {
 public:
  // Both rise from call to call.
  void add(u32 old, u32 fresh) {
    if (!stretches_.empty() && stretches_.back().end == old && stretches_.back().shift == fresh - old) {
      stretches_.back().end++;
    } else {
      stretches_.push_back({old, old + 1, fresh - old});
    }
  }

  // The least new number, or kNoDocument.
  [[nodiscard]] u32 first() const {
    return stretches_.empty() ? kNoDocument : stretches_[0].first + stretches_[0].shift;
  }

  // kNoDocument for one that is left out.
  u32 operator[](u32 old) const {
    if (old - last_.first >= last_.end - last_.first) {
      const auto found = std::ranges::upper_bound(stretches_, old, {}, &Stretch::end);
      if (found == stretches_.end() || old < found->first) return kNoDocument;
      last_ = *found;
    }
    return old + last_.shift;
  }

 private:
  struct Stretch {
    u32 first, end, shift;
  };

  std::vector<Stretch> stretches_;
  // The next document is most often in the same.
  mutable Stretch last_{};
};

}  // namespace lanepack
