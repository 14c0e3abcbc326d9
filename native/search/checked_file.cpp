#include "search/checked_file.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "codecs/error.hpp"
#include "container/envelope.hpp"

namespace lanepack {

using namespace baseline;

namespace {

std::string lastSystemError() { return std::generic_category().message(errno); }

u32 checksumOf(Isa isa, const Footer& footer) {
  return checksumOf(isa, {reinterpret_cast<const u8*>(&footer), offsetof(Footer, checksum)});
}

}  // namespace

CheckedFile::CheckedFile(int descriptor, std::string name, Isa isa) : name_(std::move(name)), isa_(isa) {
  // Not fstat, which would need glibc 2.33.
  const off_t end = lseek(descriptor, 0, SEEK_END);
  if (end < 0) fail(ERR_FILE, "cannot map ", name_, ": ", lastSystemError());
  size_ = end;
  if (size_ < kOpeningBytes) fail(ERR_TRUNCATED, name_, " is too short to be an index");
  void* mapped = mmap(nullptr, size_, PROT_READ, MAP_SHARED, descriptor, 0);
  if (mapped == MAP_FAILED) fail(ERR_FILE, "cannot map ", name_, ": ", lastSystemError());
  data_ = static_cast<const u8*>(mapped);
  try {
    readFooter();
  } catch (...) {
    munmap(mapped, size_);
    throw;
  }
}

CheckedFile::~CheckedFile() { munmap(const_cast<u8*>(data_), size_); }

void CheckedFile::readFooter() {
  const u8 version = data_[kIndexSignature.size()];
  if (std::memcmp(data_, kIndexSignature.data(), kIndexSignature.size()) != 0 || version == 0)
    fail(ERR_CORRUPT, name_, " is not a lanepack index");
  if (version > kIndexVersion) failTooNew("index version", version);
  if (size_ >= kOpeningBytes + sizeof footer_) footer_ = loadAs<Footer>(data_ + size_ - sizeof footer_);
  if (footer_.checksum != checksumOf(isa_, footer_))
    fail(ERR_CHECKSUM, name_, " is cut short, or its footer is damaged");
  const size_t parts = ceilDiv(footer_.checksums, kCheckedBytes);
  if (footer_.checksums > size_ || footer_.checksums + kChecksumBytes * parts + sizeof footer_ != size_)
    failDamaged("its size is not what its footer says");
  verified_.resize(parts);
}

std::span<const u8> CheckedFile::bytes(u64 offset, u64 length) {
  if (offset > footer_.checksums || length > footer_.checksums - offset)
    failDamaged("an offset lies outside it");
  for (size_t part = offset / kCheckedBytes; part * kCheckedBytes < offset + length; part++) {
    if (verified_[part]) continue;
    const size_t start = part * kCheckedBytes,
                 end = std::min<size_t>(start + kCheckedBytes, footer_.checksums);
    if (checksumOf(isa_, {data_ + start, end - start}) !=
        loadAs<u32>(data_ + footer_.checksums + kChecksumBytes * part)) {
      fail(ERR_CHECKSUM, name_, " is damaged between bytes ", start, " and ", end);
    }
    verified_[part] = true;
  }
  return {data_ + offset, length};
}

void CheckedFile::failDamaged(const char* what) const { fail(ERR_CORRUPT, name_, " is damaged: ", what); }

void CheckedWriter::put(std::span<const u8> bytes) {
  constexpr size_t kMostHeld = 64 * kCheckedBytes;
  while (!bytes.empty()) {
    const auto some = bytes.first(std::min(bytes.size(), kMostHeld - held_.size()));
    held_.insert(held_.end(), some.begin(), some.end());
    bytes = bytes.subspan(some.size());
    if (held_.size() == kMostHeld) flush();
  }
}

void CheckedWriter::finish(Footer footer) {
  flush();
  footer.checksums = written_;
  footer.checksum = checksumOf(isa_, footer);
  write(bytesOf(checksums_));
  write({reinterpret_cast<const u8*>(&footer), sizeof footer});
}

void CheckedWriter::flush() {
  for (size_t at = 0; at < held_.size(); at += kCheckedBytes)
    checksums_.push_back(checksumOf(isa_, {&held_[at], std::min(kCheckedBytes, held_.size() - at)}));
  write(held_);
  held_.clear();
}

void CheckedWriter::write(std::span<const u8> bytes) {
  while (!bytes.empty()) {
    const ssize_t done = ::write(descriptor_, bytes.data(), bytes.size());
    if (done < 0 && errno == EINTR) continue;
    if (done < 0) fail(ERR_FILE, "cannot write the index: ", lastSystemError());
    bytes = bytes.subspan(done);
    written_ += done;
  }
}

}  // namespace lanepack
