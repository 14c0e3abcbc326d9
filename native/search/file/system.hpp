// All that the engine asks of the operating system, or on WebAssembly of JavaScript. Every failure is an
// Error.
#pragma once

#include <atomic>
#include <mutex>
#include <span>
#include <string>

#include "simd/types.hpp"

namespace lanepack {

template <class Container>
std::span<const u8> bytesOf(const Container& items) {
  return {reinterpret_cast<const u8*>(std::data(items)), std::size(items) * sizeof *std::data(items)};
}

template <class Record>
std::span<const u8> bytesOfRecord(const Record& record) {
  return {reinterpret_cast<const u8*>(&record), sizeof record};
}

inline std::string_view textOf(std::span<const u8> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

#ifdef __wasm__
// There is one thread.
struct Mutex {
  void lock() {}
  void unlock() {}
};
#else
using Mutex = std::mutex;
#endif

// On WebAssembly, it is read whole.
class MappedFile {
 public:
  // The descriptor may be closed afterwards. `name` is for errors.
  MappedFile(int descriptor, const std::string& name);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::span<const u8> bytes() const { return bytes_; }

 private:
  std::span<const u8> bytes_;
};

void writeAt(int descriptor, u64 offset, std::span<const u8> bytes);

// Where a builder keeps what does not fit in memory. Threads may use it at once.
class ScratchFile {
 public:
  // Whether it takes the descriptor over. If not, that may be closed afterwards.
  static const bool kKeepsDescriptor;

  explicit ScratchFile(int descriptor);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  // Returns where they went.
  u64 append(std::span<const u8> bytes) {
    const u64 offset = size_.fetch_add(bytes.size());
    writeAt(descriptor_, offset, bytes);
    return offset;
  }
  void read(u64 offset, std::span<u8> target) const;

 private:
  int descriptor_;
  std::atomic<u64> size_ = 0;
};

}  // namespace lanepack
