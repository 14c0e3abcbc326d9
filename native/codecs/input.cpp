#include "codecs/input.hpp"

#include <cstring>

namespace lanepack {

const u8* Input::padded(size_t offset, size_t length) {
  if (offset < copyStart_ || offset + length > copyStart_ + sizeof copy_ || copyEnd_ == 0) {
    const size_t left = offset < readable_ ? readable_ - offset : 0;
    if (left > 0) std::memcpy(copy_, data_ + offset, left);
    copyStart_ = offset;
    copyEnd_ = offset + left;
  }
  if (offset + length > copyEnd_) {
    std::memset(copy_ + (copyEnd_ - copyStart_), 0, offset + length - copyEnd_);
    copyEnd_ = offset + length;
  }
  return copy_ + (offset - copyStart_);
}

}  // namespace lanepack
