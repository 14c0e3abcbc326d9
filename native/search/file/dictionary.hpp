// The terms, in byte order, 16 to a block, or 32 in version 1. A block's lists come first, end to end, and
// then:
//
//   varint       the size of those lists
//   varint       only with positions: where those of its first term start, within their section
//
// and for each term:
//
//   TwoLengths   the bytes that it shares with the term before, and those that follow; then those
//   varint       2 times the number of postings, plus 1 if every frequency is 1
//   varints      for one posting, its document and, unless it is 1, its frequency; otherwise the size of the
//   list.
//                The document is a zigzag step from the last such one in the block; version 1 has it whole.
//   varint       only with positions, and not for a tag: their size; or if there is just one, that position
#pragma once

#include "search/file/contents.hpp"
#include "search/file/fields.hpp"

namespace lanepack {

constexpr size_t kTermsPerBlock = 16;

// Where a term's postings are.
struct ListEntry {
  // 0 for a term that is not there.
  size_t count = 0;
  // Whether every frequency is 1.
  bool allOnes = false;
  // If there is one posting, and if it has one position.
  u32 document = 0, frequency = 0, position = 0;
  // Otherwise.
  Section list, positions;

  [[nodiscard]] bool occursOnce() const { return count == 1 && allOnes; }
};

// Threads may use it at once.
class Dictionary {
 public:
  // `maxValuesPerByte` is that of the lists' codec.
  Dictionary(const CheckedFile& file, const Contents& contents, size_t maxValuesPerByte);

  // With the tags, which come last.
  [[nodiscard]] size_t size() const { return contents_.facts.terms + contents_.facts.tags; }

  // Gives the entries in order. Each leans on the one before, so a walk starts where a block does.
  class Walk {
   public:
    Walk(const Dictionary& dictionary, size_t block)
        : dictionary_(&dictionary), next_(block << dictionary.blockBits_) {}

    // False at the end.
    bool next();
    [[nodiscard]] size_t ordinal() const { return next_ - 1; }
    [[nodiscard]] const std::string& term() const { return term_; }
    [[nodiscard]] const ListEntry& entry() const { return entry_; }

   private:
    friend class Dictionary;

    void enterBlock();
    LANEPACK_INLINE void readEntry();
    void requireSoundEntry() const;

    const Dictionary* dictionary_;
    size_t next_;
    FieldReader fields_{{}};
    std::string term_;
    ListEntry entry_;
  };

  [[nodiscard]] Walk walk() const { return {*this, 0}; }
  // It stands at the entry with that ordinal.
  [[nodiscard]] Walk walkFrom(size_t ordinal) const;
  // It stands at the first entry that does not sort before `term`.
  [[nodiscard]] std::optional<Walk> lowerBound(std::string_view term) const;

  [[nodiscard]] ListEntry find(std::string_view term) const;

 private:
  [[nodiscard]] std::string_view firstTermOf(size_t block) const;
  [[nodiscard]] size_t blockFor(std::string_view term) const;

  const CheckedFile& file_;
  const Contents& contents_;
  size_t maxValuesPerByte_;
  // A block has 2 to this power of terms.
  size_t blockBits_;
  // The key of each block's first term, or 0 until a search has been there.
  mutable std::vector<std::atomic<u64>> blockKeys_;
};

// The first eight bytes, as a number. Where two keys differ, they are in the order of their terms.
inline u64 sortKeyOf(std::string_view term) {
  u64 key = 0;
  term.copy(reinterpret_cast<char*>(&key), sizeof key);
  return __builtin_bswap64(key);
}

}  // namespace lanepack
