// Reads the terms of an index file. layout.hpp has their bytes.
#pragma once

#include <optional>

#include "search/checked_file.hpp"

namespace lanepack {

struct TermEntry {
  std::string term;
  // Its place among the terms, and the number of its postings.
  size_t ordinal = 0, count = 0;
  // Whether every frequency is 1.
  bool allOnes = false;
  // If there is one posting.
  u32 document = 0, frequency = 0;
  // Otherwise, where the list is.
  u64 offset = 0, size = 0;
};

class Dictionary {
 public:
  // `maxValuesPerByte` is that of the lists' codec.
  Dictionary(CheckedFile& file, size_t maxValuesPerByte) : file_(file), maxValuesPerByte_(maxValuesPerByte) {}

  // Gives the entries in order. Each leans on the one before, so a walk starts where a block does.
  class Walk {
   public:
    Walk(const Dictionary& dictionary, size_t block)
        : dictionary_(&dictionary), next_(block * kTermsPerBlock) {}

    // False at the end.
    bool next();
    [[nodiscard]] const TermEntry& entry() const { return entry_; }

   private:
    [[nodiscard]] CheckedFile& file() const { return dictionary_->file_; }
    void enterBlock();
    void readTerm();
    void readPostings();
    std::span<const u8> take(size_t length);
    u64 varint();

    const Dictionary* dictionary_;
    // The ordinal of the next entry, and its offset in the file.
    size_t next_;
    u64 at_ = 0;
    // The bytes from at_ on that are known to be verified.
    std::span<const u8> ahead_;
    TermEntry entry_;
  };

  [[nodiscard]] Walk walk() const { return {*this, 0}; }
  // Its entry is the one with that ordinal.
  [[nodiscard]] Walk walkFrom(size_t ordinal) const;

  // The first entry that does not sort before `term`.
  std::optional<TermEntry> lowerBound(std::string_view term);
  std::optional<TermEntry> find(std::string_view term);

 private:
  [[nodiscard]] std::string firstTermOf(size_t block) const;
  size_t blockFor(std::string_view term);

  CheckedFile& file_;
  size_t maxValuesPerByte_;
  // The key of each block's first term, or 0 until a search has been there.
  std::vector<u64> blockKeys_;
};

}  // namespace lanepack
