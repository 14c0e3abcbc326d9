#pragma once

#include <span>
#include <string>
#include <vector>

#include "search/layout.hpp"

namespace lanepack {

// An index file, mapped. Each part is verified when it is first asked for.
class CheckedFile {
 public:
  // The descriptor may be closed afterwards. `name` is for errors.
  CheckedFile(int descriptor, std::string name, Isa isa);
  CheckedFile(const CheckedFile&) = delete;
  CheckedFile& operator=(const CheckedFile&) = delete;
  ~CheckedFile();

  [[nodiscard]] const Footer& footer() const { return footer_; }
  [[nodiscard]] size_t size() const { return size_; }

  // At least eight bytes after them may be read too.
  std::span<const u8> bytes(u64 offset, u64 length);

  [[noreturn]] void failDamaged(const char* what) const;

 private:
  void readFooter();

  std::string name_;
  Isa isa_;
  const u8* data_ = nullptr;
  size_t size_ = 0;
  Footer footer_{};
  std::vector<bool> verified_;
};

// The reverse: appends to a file, and ends it with the checksums and the footer.
class CheckedWriter {
 public:
  CheckedWriter(int descriptor, Isa isa) : descriptor_(descriptor), isa_(isa) {}

  [[nodiscard]] u64 offset() const { return written_ + held_.size(); }
  void put(std::span<const u8> bytes);
  void finish(Footer footer);

 private:
  void flush();
  void write(std::span<const u8> bytes);

  int descriptor_;
  Isa isa_;
  u64 written_ = 0;
  std::vector<u8> held_;
  std::vector<u32> checksums_;
};

template <class Container>
std::span<const u8> bytesOf(const Container& items) {
  return {reinterpret_cast<const u8*>(std::data(items)), std::size(items) * sizeof *std::data(items)};
}

}  // namespace lanepack
