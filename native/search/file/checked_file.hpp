#pragma once

#include <vector>

#include "search/file/layout.hpp"
#include "search/file/system.hpp"
#include "simd/bits.hpp"

namespace lanepack {

// An index file, mapped. Each part is verified when it is first asked for. Threads may use it at once.
class CheckedFile {
 public:
  // After any bytes that it gives, this many may be read too.
  static constexpr size_t kOverrun = 64;

  // The descriptor may be closed afterwards. `name` is for errors.
  CheckedFile(int descriptor, std::string name, Isa isa);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Isa isa() const { return isa_; }
  [[nodiscard]] u8 version() const { return version_; }
  [[nodiscard]] size_t size() const { return mapped_.bytes().size(); }
  [[nodiscard]] const u8* end() const { return mapped_.bytes().data() + size(); }

  // The last `length` bytes, which have to end in the checksum of the others.
  [[nodiscard]] std::span<const u8> ending(u64 length) const;
  // Says where the checksums start, once the ending that follows them has been read.
  void findChecksums(u64 offset, size_t endingBytes);
  [[nodiscard]] u64 checkedSize() const { return checksums_; }

  std::span<const u8> bytes(u64 offset, u64 length) const {
    if (offset > checksums_ || length > checksums_ - offset) failDamaged("an offset lies outside it");
    for (size_t part = offset / kCheckedBytes; part * kCheckedBytes < offset + length; part++) {
      if (!verified_[part].load(std::memory_order_relaxed)) verify(part);
    }
    return mapped_.bytes().subspan(offset, length);
  }
  [[nodiscard]] std::span<const u8> bytes(Section section) const {
    return bytes(section.offset, section.size);
  }

  // Any offset will do.
  void prefetch(u64 offset, size_t length) const {
    baseline::prefetchStart(
        reinterpret_cast<const u8*>(reinterpret_cast<uintptr_t>(mapped_.bytes().data()) + offset), length);
  }

  [[noreturn]] void failDamaged(const char* what) const;

 private:
  void verify(size_t part) const;

  std::string name_;
  Isa isa_;
  MappedFile mapped_;
  u8 version_ = 0;
  u64 checksums_ = 0;
  mutable std::vector<std::atomic<bool>> verified_;
};

// The reverse: appends to a file, and ends it with the checksums, the table and the trailer.
class CheckedWriter {
 public:
  CheckedWriter(int descriptor, Isa isa) : descriptor_(descriptor), isa_(isa) {}

  [[nodiscard]] u64 offset() const { return written_ + held_.size(); }
  void put(std::span<const u8> bytes);
  void finish(std::span<const SectionEntry> table);

 private:
  void flush();
  void write(std::span<const u8> bytes);

  int descriptor_;
  Isa isa_;
  u64 written_ = 0;
  std::vector<u8> held_;
  std::vector<u32> checksums_;
};

}  // namespace lanepack
