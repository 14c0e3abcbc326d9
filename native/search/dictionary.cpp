#include "search/dictionary.hpp"

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack {

using namespace baseline;

namespace {

// The first eight bytes, as a number. Where two keys differ, they are in the order of their terms.
u64 keyOf(std::string_view term) {
  u64 key = 0;
  term.copy(reinterpret_cast<char*>(&key), sizeof key);
  return __builtin_bswap64(key);
}

}  // namespace

bool Dictionary::Walk::next() {
  if (next_ >= file().footer().terms) return false;
  if (next_ % kTermsPerBlock == 0) enterBlock();
  readTerm();
  readPostings();
  entry_.ordinal = next_++;
  return true;
}

// A block's lists end where it starts, and it opens with their size:
//
//   | list 0 | list 1 | ... | size | entry 0 | entry 1 | ...
//   ^ start - size          ^ start
void Dictionary::Walk::enterBlock() {
  const u64 slot = file().footer().blocks + next_ / kTermsPerBlock * sizeof(u64);
  const u64 start = loadAs<u64>(file().bytes(slot, sizeof(u64)).data());
  at_ = start;
  ahead_ = {};
  entry_.offset = start - varint();
  entry_.size = 0;
}

// A term keeps the start of the one before, and adds an ending: "carpet" after "cargo" is 3, 3, "pet".
void Dictionary::Walk::readTerm() {
  const size_t nibbles = readOnce(take(1).data());
  const auto lengthOf = [&](size_t nibble) { return nibble + (nibble == kLongLength ? varint() : 0); };
  const size_t shared = lengthOf(nibbles / 16), fresh = lengthOf(nibbles % 16);
  const bool opensBlock = next_ % kTermsPerBlock == 0, opensWalk = entry_.count == 0;
  if (shared > (opensBlock ? 0 : entry_.term.size())) file().failDamaged("a term shares more than there is");

  const std::string_view ending(reinterpret_cast<const char*>(take(fresh).data()), fresh);
  if (!opensWalk && ending <= std::string_view(entry_.term).substr(shared))
    file().failDamaged("its terms are out of order");
  entry_.term.resize(shared);
  entry_.term += ending;
}

// A lone posting is in the entry itself. Any other list starts where the one before ended.
void Dictionary::Walk::readPostings() {
  const u64 countAndFlag = varint();
  entry_.count = countAndFlag >> 1;
  entry_.allOnes = (countAndFlag & 1) != 0;
  entry_.offset += entry_.size;
  if (entry_.count == 1) {
    entry_.size = 0;
    entry_.document = std::min<u64>(varint(), kNoDocument);
    entry_.frequency = entry_.allOnes ? 1 : varint();
    return;
  }
  entry_.size = varint();
  // Readers set memory aside by the count, so it has to be one that the bytes could hold.
  const Footer& footer = file().footer();
  if (entry_.count == 0 || entry_.count > std::min<u64>(footer.documents, kMaxValues) ||
      entry_.size > footer.checksums || entry_.count > entry_.size * dictionary_->maxValuesPerByte_) {
    file().failDamaged("a list's length is out of range");
  }
}

std::span<const u8> Dictionary::Walk::take(size_t length) {
  if (ahead_.size() < length) {
    // A checksum covers a whole part of the file, so the rest of that part comes at no cost.
    const u64 end = std::min<u64>(roundUp(at_ + length, kCheckedBytes), file().footer().checksums);
    ahead_ = file().bytes(at_, std::max<u64>(length, end - at_));
  }
  const auto taken = ahead_.first(length);
  ahead_ = ahead_.subspan(length);
  at_ += length;
  return taken;
}

u64 Dictionary::Walk::varint() {
  // Few enough that no sum of these numbers wraps.
  constexpr size_t kMaxBits = 56;
  u64 value = 0;
  if (!readVarintBytewise<kMaxBits>(value, [&] { return readOnce(take(1).data()); }))
    file().failDamaged("a number in its dictionary is too long");
  return value;
}

Dictionary::Walk Dictionary::walkFrom(size_t ordinal) const {
  for (Walk walk(*this, ordinal / kTermsPerBlock); walk.next();) {
    if (walk.entry().ordinal == ordinal) return walk;
  }
  fail(ERR_INVALID_ARGUMENT, "the index has no term ", ordinal);
}

std::string Dictionary::firstTermOf(size_t block) const {
  Walk first(*this, block);
  first.next();
  return first.entry().term;
}

// The last block that starts at or before the term, by bisection. Most steps compare only a remembered key.
size_t Dictionary::blockFor(std::string_view term) {
  blockKeys_.resize(ceilDiv(file_.footer().terms, kTermsPerBlock));
  const u64 key = keyOf(term);
  size_t block = 0;
  for (size_t end = blockKeys_.size(); block + 1 < end;) {
    const size_t middle = (block + end) / 2;
    u64& known = blockKeys_[middle];
    if (known == 0) known = keyOf(firstTermOf(middle));
    if (known < key || (known == key && firstTermOf(middle) <= term)) {
      block = middle;
    } else {
      end = middle;
    }
  }
  return block;
}

std::optional<TermEntry> Dictionary::lowerBound(std::string_view term) {
  for (Walk walk(*this, blockFor(term)); walk.next();) {
    if (walk.entry().term >= term) return walk.entry();
  }
  return std::nullopt;
}

std::optional<TermEntry> Dictionary::find(std::string_view term) {
  auto entry = lowerBound(term);
  if (entry && entry->term != term) entry.reset();
  return entry;
}

}  // namespace lanepack
