#include "search/file/ids.hpp"

namespace lanepack {
namespace {

bool isDigit(u8 byte) { return byte >= '0' && byte <= '9'; }

// Adds to the number that ends the id, which runs from `start` to the end of `text`. Leading zeros count as
// digits.
void addToNumber(Staging& text, size_t start, u32 addend) {
  u8* const id = text.reserve(3) - text.size() + start;
  size_t length = text.size() - start, at = length;
  for (; addend > 0; addend /= 10) {
    if (at > 0 && isDigit(id[at - 1])) {
      addend += id[--at] - '0';
    } else {
      std::memmove(id + at + 1, id + at, length++ - at);
    }
    id[at] = '0' + addend % 10;
  }
  text.keepUpTo(id + length);
}

}  // namespace

void appendIdOfBlock(FieldReader block, size_t place, Staging& out) {
  const size_t start = out.size();
  const auto append = [&](u64 length) {
    const std::string_view ending = block.text(length);
    u8* const to = out.reserve(length);
    std::memcpy(to, ending.data(), length);
    out.keepUpTo(to + length);
  };
  append(block.varint());
  while (place > 0) {
    const auto [dropped, fresh] = block.twoLengths();
    if (dropped + fresh == 0) {
      const size_t steps = std::min<size_t>(block.byte(), place);
      if (steps == 0) block.failDamaged("its ids count up by nothing");
      addToNumber(out, start, steps);
      place -= steps;
    } else {
      if (dropped > out.size() - start) block.failDamaged("an id drops more than there is");
      out.dropFrom(out.size() - dropped);
      append(fresh);
      place--;
    }
  }
}

void IdEncoder::add(std::string_view id, Staging& out) {
  const std::string_view last = textOf(last_.bytes());
  const size_t shared = std::ranges::mismatch(id, last).in1 - id.begin();
  const TwoLengths change{last.size() - shared, id.size() - shared};
  const bool opensBlock = count_++ % kIdsPerBlock == 0;
  const bool couldCount = !opensBlock && !last.empty() && isDigit(last.back());
  if (couldCount) addToNumber(last_, 0, 1);
  if (couldCount && textOf(last_.bytes()) == id) {
    constexpr u8 kNoSteps[] = {0, 0};
    if (!counting_) out.append(kNoSteps);
    out.reserve(0)[-1]++;
    counting_ = true;
    return;
  }
  opensBlock ? appendVarint(out, id.size()) : change.appendTo(out);
  out.append(bytesOf(opensBlock ? id : id.substr(shared)));
  counting_ = false;
  last_.dropFrom(0);
  last_.append(bytesOf(id));
}

}  // namespace lanepack
