#include "codecs/error.hpp"

#include "codecs/host.hpp"

namespace lanepack {

constinit thread_local const ListInErrors* ListInErrors::innermost = nullptr;

std::string ListInErrors::prefix() {
  return innermost != nullptr && innermost->list ? "list " + std::to_string(*innermost->list) + ": " : "";
}

void throwError(ErrorCode code, const std::string& message) {
  const std::string whole = ListInErrors::prefix() + message;
#ifdef __wasm__
  host::raise(kErrorCodeNames[code], whole.data(), whole.size());
#else
  throw Error(code, whole);
#endif
}

}  // namespace lanepack
