#include "container/container.hpp"

#include <algorithm>

#include "codecs/codec.hpp"
#include "codecs/error.hpp"
#include "simd/bits.hpp"

namespace lanepack {

using namespace baseline;

namespace {

constexpr size_t kChunkValues = 65536;
constexpr size_t kLengthBytes = 4;

// Unsorted data nearly always shows it early, which saves encoding it twice.
bool startsInOrder(std::span<const u32> values) {
  const auto first = values.first(std::min<size_t>(values.size(), 16));
  u32 descents = 0;
  for (size_t i = 1; i < first.size(); i++) descents |= u32{first[i] < first[i - 1]};
  return descents == 0;
}

// False if the header asks for delta and the values are out of order.
bool stage(std::span<const u32> values, const Header& header, Isa isa, Staging& staging) {
  const Kernel& kernel = *header.codec->kernels[static_cast<size_t>(isa)];
  staging.clear();
  staging.keepUpTo(putHeader(header, staging.reserve(kMaxHeaderBytes)));
  for (size_t from = 0; from < values.size(); from += kChunkValues) {
    const size_t count = std::min(kChunkValues, values.size() - from);
    const size_t lengthBytes = from + count < values.size() ? kLengthBytes : 0;
    if (header.delta && from > 0 && values[from] < values[from - 1]) return false;
    u8* start = staging.reserve(lengthBytes + kernel.maxSize(count)) + lengthBytes;
    const u8* end = kernel.encode(&values[from], count, header.delta, start);
    if (end == nullptr) return false;
    if (lengthBytes > 0) storeAs(start - lengthBytes, static_cast<u32>(end - start));
    staging.keepUpTo(end);
  }
  if (header.checksum) {
    u8* end = staging.reserve(kChecksumBytes);
    staging.keepUpTo(putChecksum(isa, staging.bytes().data(), end));
  }
  return true;
}

}  // namespace

void compress(std::span<const u32> values, const CompressOptions& options, Staging& staging) {
  requireCountInLimit(values.size());
  const bool delta =
      options.delta == DeltaMode::automatic ? startsInOrder(values) : options.delta == DeltaMode::on;
  Header header{options.codec, ValueType::uint32, values.size(), delta, options.checksum};
  if (stage(values, header, options.isa, staging)) return;
  if (options.delta == DeltaMode::on) failUnsorted(values.data(), 0, values.size());
  header.delta = false;
  stage(values, header, options.isa, staging);
}

void decompress(const Container& container, Isa isa, u32* target) {
  const auto& [header, payload, readable] = container;
  const Kernel& kernel = *header.codec->kernels[static_cast<size_t>(isa)];
  size_t offset = 0, from = 0;
  do {
    const size_t count = std::min(kChunkValues, header.count - from);
    size_t size = payload.size() - offset;
    if (from + count < header.count) {
      const size_t length = size < kLengthBytes ? size : readOnce<u32>(&payload[offset]);
      if (kLengthBytes + length > size)
        fail("ERR_TRUNCATED", "the data is cut short in the chunk at value ", from);
      offset += kLengthBytes;
      size = length;
    }
    Input in(payload.data() + offset, size, readable - offset);
    const size_t read = kernel.decode(in, count, header.delta, target + from);
    if (read != size) failDecoding("the chunk at value " + std::to_string(from), count, size, read);
    offset += size;
    from += count;
  } while (from < header.count);
}

}  // namespace lanepack
