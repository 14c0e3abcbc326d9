// The working memory of one set operation. A few buffers fit on the stack, since malloc costs as much as
// combining two short lists.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "postings/id_kernels.hpp"
#include "simd/bits.hpp"

namespace lanepack {

class IdBuffers {
 public:
  // Padded room for `count` ids, on a cache line. It lasts as long as this does.
  u32* take(size_t count) {
    using namespace baseline;
    const size_t length = roundUp(count + kIdPadding, kIdsALine);
    if (used_ + length <= kLocalIds) return local_ + std::exchange(used_, used_ + length);
    more_.push_back(std::unique_ptr<u32[]>(new u32[length + kIdsALine]));
    return reinterpret_cast<u32*>(roundUp(reinterpret_cast<uintptr_t>(more_.back().get()), kCacheLine));
  }

 private:
  static constexpr size_t kLocalIds = 8192, kIdsALine = baseline::kCacheLine / sizeof(u32);

  alignas(baseline::kCacheLine) u32 local_[kLocalIds];
  size_t used_ = 0;
  std::vector<std::unique_ptr<u32[]>> more_;
};

}  // namespace lanepack
