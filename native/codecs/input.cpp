#include "codecs/input.hpp"

#include <cstring>

namespace lanepack {

void Input::moveToCopy(size_t offset, size_t length) {
  const size_t left = offset < size_ ? size_ - offset : 0;
  if (left > 0) std::memcpy(copy_, data_ + offset, left);
  std::memset(copy_ + left, 0, length);
  origin_ = reinterpret_cast<uintptr_t>(copy_) - offset;
  readable_ = offset + left + length;
}

}  // namespace lanepack
