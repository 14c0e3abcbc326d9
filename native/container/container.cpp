#include "container/container.hpp"

#include <algorithm>

#include "codecs/codec.hpp"
#include "codecs/error.hpp"
#include "container/chunk.hpp"

namespace lanepack {

using namespace baseline;

namespace {

constexpr size_t kLengthBytes = 4;

// Unsorted data nearly always shows it early, which saves encoding it twice.
template <class T>
bool startsInOrder(std::span<const T> values) {
  const auto first = values.first(std::min<size_t>(values.size(), 16));
  u32 descents = 0;
  for (size_t i = 1; i < first.size(); i++) descents |= u32{first[i] < first[i - 1]};
  return descents == 0;
}

// Appends nothing, and returns false, if the header asks for delta and the values are out of order.
template <class T>
bool appendWhole(std::span<const T> values, const Header& header, Isa isa, Staging& staging) {
  const size_t start = staging.size();
  appendHeader(header, staging);
  if (!appendChunks(values, header, false, isa, staging)) {
    staging.dropFrom(start);
    return false;
  }
  return true;
}

}  // namespace

template <class T>
bool appendChunks(std::span<const T> values, const Header& header, bool more, Isa isa, Staging& staging) {
  const ChunkCoder<T> coder(header, isa);
  for (size_t from = 0; from < values.size(); from += kChunkValues) {
    const size_t count = std::min(kChunkValues, values.size() - from);
    const size_t lengthBytes = more || from + count < values.size() ? kLengthBytes : 0;
    if (header.delta && from > 0 && values[from] < values[from - 1]) return false;
    u8* start = staging.reserve(lengthBytes + coder.maxSize(count)) + lengthBytes;
    const u8* end = coder.encode(&values[from], count, start);
    if (end == nullptr) return false;
    if (lengthBytes > 0) storeAs(start - lengthBytes, static_cast<u32>(end - start));
    staging.keepUpTo(end);
  }
  return true;
}

template <class T>
void appendUnsealed(std::span<const T> values, const CompressOptions& options, Staging& staging) {
  requireCountInLimit(values.size());
  const bool delta =
      options.delta == DeltaMode::automatic ? startsInOrder(values) : options.delta == DeltaMode::on;
  Header header{options.codec, kValueType<T>, values.size(), delta, options.checksum};
  if (appendWhole(values, header, options.isa, staging)) return;
  if (options.delta == DeltaMode::on) failUnsorted(values.data(), 0, values.size());
  header.delta = false;
  appendWhole(values, header, options.isa, staging);
}

template <class T>
void decompress(const Chunks& chunks, Isa isa, T* target) {
  const auto& [header, payload, readable, first, more] = chunks;
  const ChunkCoder<T> coder(header, isa);
  size_t offset = 0, from = 0;
  do {
    const size_t count = std::min(kChunkValues, header.count - from);
    size_t size = payload.size() - offset;
    if (more || from + count < header.count) {
      const size_t length = size < kLengthBytes ? size : readOnce<u32>(&payload[offset]);
      if (kLengthBytes + length > size)
        fail(ERR_TRUNCATED, "the data is cut short in the chunk at value ", first + from);
      offset += kLengthBytes;
      size = length;
    }
    const size_t read = coder.decode(payload.subspan(offset, size), readable - offset, count, target + from);
    if (read != size) failDecoding("the chunk at value " + std::to_string(first + from), count, size, read);
    offset += size;
    from += count;
  } while (from < header.count);
}

#define INSTANTIATE(T)                                                                \
  template bool appendChunks(std::span<const T>, const Header&, bool, Isa, Staging&); \
  template void appendUnsealed(std::span<const T>, const CompressOptions&, Staging&); \
  template void decompress(const Chunks&, Isa, std::add_pointer_t<T>);
INSTANTIATE(u32)
INSTANTIATE(int32_t)
INSTANTIATE(u64)
INSTANTIATE(int64_t)

}  // namespace lanepack
