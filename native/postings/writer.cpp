#include "postings/writer.hpp"

#include <string_view>
#include <vector>

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"
#include "container/envelope.hpp"

namespace lanepack {

using namespace baseline;

namespace {

void requireConsistent(const Postings& postings) {
  const auto& [parts, ids, frequencies, positions] = postings;
  requireCountInLimit(ids.size());
  requireCountInLimit(positions.size());
  if (parts > 1 && frequencies.size() != ids.size()) {
    fail(ERR_INVALID_ARGUMENT, "the length of freqs is ", frequencies.size(), ", but that of docs is ",
         ids.size());
  }
  u32 descents = 0;
  for (size_t i = 1; i < ids.size(); i++) descents |= u32{ids[i] <= ids[i - 1]};
  for (size_t i = 1; descents != 0 && i < ids.size(); i++) {
    if (ids[i] <= ids[i - 1])
      fail(ERR_UNSORTED, "docs must be strictly increasing, but the id at index ", i, " is ", ids[i],
           ", after ", ids[i - 1]);
  }
  if (parts < 3) return;
  size_t total = 0;
  for (const u32 frequency : frequencies) total += frequency;
  if (total != positions.size())
    fail(ERR_INVALID_ARGUMENT, "the length of positions is ", positions.size(), ", but freqs sum to ", total);
}

// Writes the strips, and notes what the skips need.
class Strips {
 public:
  Strips(const Kernel& kernel, size_t blockSize, Staging& staging)
      : kernel_(kernel), blockSize_(blockSize), staging_(staging) {}

  void putIds(std::span<const u32> ids) {
    forEachBlock(ids, [&](std::span<const u32> block) {
      const u32 base = lastIds.empty() ? 0 : lastIds.back() + 1;
      scratch_.resize(block.size());
      for (size_t i = 0; i < block.size(); i++) scratch_[i] = block[i] - base;
      lastIds.push_back(scratch_.back() + base);
      put(scratch_, true);
    });
  }

  void putFrequencies(std::span<const u32> frequencies) {
    forEachBlock(frequencies, [&](std::span<const u32> block) { put(block, false); });
  }

  void putPositions(std::span<const u32> frequencies, std::span<const u32> positions) {
    forEachBlock(frequencies, [&](std::span<const u32> block) {
      scratch_.clear();
      for (const u32& frequency : block) {
        const size_t count = std::min<size_t>(readOnce<u32>(&frequency), positions.size());
        for (size_t i = 0; i < count; i++) scratch_.push_back(positions[i] - (i == 0 ? 0 : positions[i - 1]));
        positions = positions.subspan(count);
      }
      put(scratch_, false);
    });
  }

  std::vector<u32> lastIds, ends;

 private:
  template <class Put>
  void forEachBlock(std::span<const u32> values, Put putBlock) {
    for (size_t i = 0; i < values.size(); i += blockSize_)
      putBlock(values.subspan(i, std::min(blockSize_, values.size() - i)));
  }

  void put(std::span<const u32> values, bool delta) {
    const u8* end =
        kernel_.encode(values.data(), values.size(), delta, staging_.reserve(kernel_.maxSize(values.size())));
    if (end == nullptr) fail(ERR_UNSORTED, "docs changed while they were being encoded");
    staging_.keepUpTo(end);
    if (staging_.size() > ~0U) fail(ERR_LIMIT, "a posting list takes up to 4 GiB");
    ends.push_back(staging_.size());
  }

  const Kernel& kernel_;
  size_t blockSize_;
  Staging& staging_;
  std::vector<u32> scratch_;
};

// The width of the entries that are stored, which are all but the last.
size_t widthOf(const std::vector<u32>& entries) {
  return entries.size() > 1 ? bitWidth(entries[entries.size() - 2]) : 0;
}

// `out` is zeros, and has eight to spare. Returns the bit after the entries.
size_t putEntries(const std::vector<u32>& entries, u8* out, size_t bit) {
  const size_t width = widthOf(entries);
  for (size_t i = 0; i + 1 < entries.size(); i++, bit += width) orBitsAt(out, bit, entries[i]);
  return bit;
}

}  // namespace

const CodecEntry& codecForList(const CodecEntry& asked, size_t count) {
  constexpr size_t kShortList = 64;
  if (count >= kShortList || asked.shortLists == ShortLists::own) return asked;
  return *std::ranges::find(allCodecs(), std::string_view("varbyte"), &CodecEntry::name);
}

void encodePostings(const Postings& postings, const PostingOptions& options, Staging& staging) {
  if (options.blockSize == 0 || options.blockSize > kMaxBlockSize) {
    fail(ERR_INVALID_ARGUMENT, "blockSize is ", options.blockSize, ", but must be from 1 to ", kMaxBlockSize);
  }
  requireConsistent(postings);
  const size_t count = postings.ids.size();
  const CodecEntry& codec = codecForList(*options.codec, count);

  staging.clear();
  Strips strips(*codec.kernels[static_cast<size_t>(options.isa)], options.blockSize, staging);
  strips.putIds(postings.ids);
  if (postings.parts > 1) strips.putFrequencies(postings.frequencies);
  if (postings.parts > 2) strips.putPositions(postings.frequencies, postings.positions);

  std::vector<u8> head(32 + 4 * (strips.lastIds.size() + strips.ends.size()));
  const bool several = count > options.blockSize;
  head[0] = kPostingsMark | kPostingsVersion << 1 | u32{options.checksum};
  head[1] = codec.id | (postings.parts > 1 ? kHasFrequencies : 0) | (postings.parts > 2 ? kHasPositions : 0);
  u8* at = putVarint(&head[2], count << 1 | u32{several});
  if (several) {
    at = putVarint(at, options.blockSize);
    *at++ = widthOf(strips.lastIds);
  }
  if (strips.ends.size() > 1) *at++ = widthOf(strips.ends);
  at += ceilDiv(putEntries(strips.ends, at, putEntries(strips.lastIds, at, 0)), 8);

  staging.prepend({head.data(), at});
  if (options.checksum) appendChecksum(options.isa, staging);
}

}  // namespace lanepack
