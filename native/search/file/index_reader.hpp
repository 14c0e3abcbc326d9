#pragma once

#include "codecs/registry.hpp"
#include "search/file/dictionary.hpp"
#include "search/file/length_table.hpp"

namespace lanepack {

// One index file, of either version. Threads may use it at once. Every failure is an Error.
class IndexReader {
 public:
  IndexReader(int descriptor, std::string name, Isa isa);

  [[nodiscard]] const CheckedFile& file() const { return file_; }
  [[nodiscard]] const Contents& contents() const { return contents_; }
  [[nodiscard]] const CodecEntry& codec() const { return codec_; }
  [[nodiscard]] const Dictionary& dictionary() const { return dictionary_; }
  [[nodiscard]] size_t documents() const { return contents_.facts.documents; }
  [[nodiscard]] bool hasPositions() const { return static_cast<bool>(contents_[SectionKind::positions]); }
  [[nodiscard]] bool hasIds() const { return static_cast<bool>(contents_[SectionKind::ids]); }

  // What the garbage collector is told. The system can drop mapped pages, so only the first few count.
  [[nodiscard]] size_t footprint() const { return std::min(file_.size(), size_t{8} << 20); }

  // Verified whole, so that scoring needs no checks.
  [[nodiscard]] const DocumentLengths& lengths() const;
  // Without ids, a document's number serves, and `base` is added to it.
  void appendId(size_t document, size_t base, Staging& out) const;

  // Checks every checksum, and decodes every list and id.
  void verify() const;

 private:
  void verifyLengths() const;

  CheckedFile file_;
  Contents contents_;
  const CodecEntry& codec_;
  Dictionary dictionary_;

  mutable Mutex lengthsLock_;
  mutable std::atomic<bool> hasLengths_ = false;
  mutable DocumentLengths lengths_;
  // For version 1.
  mutable LengthTable convertedLengths_;
};

}  // namespace lanepack
