#include "search/file/position_reader.hpp"

#include <utility>

#include "postings/writer.hpp"

namespace lanepack {

using namespace baseline;

PositionReader::PositionReader(const IndexReader& index, const ListEntry& entry, ListReader& list)
    : file_(index.file()), idKernels_(idKernelsFor(file_.isa())) {
  if (entry.occursOnce()) {
    total_ = 1;
    held_ = 0;
    sums_[1] = entry.position + 1;
    return;
  }
  auto rest = file_.bytes(entry.positions);
  const auto takeTable = [&](u64 entries) {
    if (sizeof(u32) * entries > rest.size())
      file_.failDamaged("a list's positions are too short for their tables");
    return std::exchange(rest, rest.subspan(sizeof(u32) * entries)).data();
  };
  if (list.count() >= kLongList) {
    counts_ = takeTable(list.blocks());
    total_ = firstOfBlock(list.blocks());
  } else {
    for (const u32 frequency : list.checkedFrequencies()) total_ += frequency;
  }
  // Each chunk but the last has an entry, so a small file cannot claim many positions.
  ends_ = takeTable((total_ - 1) / kPositionChunk);
  chunks_ = rest;
  kernel_ = codecForList(index.codec(), total_).kernels[static_cast<size_t>(file_.isa())];
}

void PositionReader::decode(size_t chunk) {
  const size_t left = total_ - chunk * kPositionChunk;
  const size_t start = startOf(chunk), end = left <= kPositionChunk ? chunks_.size() : startOf(chunk + 1);
  if (start > end || end > chunks_.size()) file_.failDamaged("some positions lie outside their list");
  Input in(chunks_.data() + start, end - start, file_.end() - (chunks_.data() + start));
  if (kernel_->decode(in, std::min(left, kPositionChunk), false, sums_) != end - start)
    file_.failDamaged("some positions cannot be decoded");
  idKernels_.sumsBefore(sums_, kPositionChunk + 1, 0, sums_);
  held_ = chunk;
}

PositionReader::Positions PositionReader::readAcrossChunks(u32 first, u32 count) {
  joined_.resize(count + kFew);
  for (u32 done = 0, last = ~0U; done < count; last = joined_[done - 1]) {
    const Positions some =
        read(first + done, std::min<u32>(count - done, kPositionChunk - (first + done) % kPositionChunk));
    for (size_t i = 0; i < some.size(); i++) joined_[done + i] = some[i] + last + 1;
    done += some.size();
  }
  return {{joined_.data(), count}, 0};
}

void PositionReader::requireIncreasing(Positions positions) const {
  for (size_t i = 1; i < positions.size(); i++) {
    if (positions[i] <= positions[i - 1]) file_.failDamaged("some positions are out of order");
  }
}

}  // namespace lanepack
