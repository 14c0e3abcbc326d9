#include "container/header.hpp"

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"

namespace lanepack {

using namespace baseline;

constexpr u8 kMark = 0xb0;
constexpr size_t kFixedBytes = 2;

void stageHeader(const Header& header, Staging& staging) {
  staging.clear();
  u8* out = staging.reserve(kFixedBytes + kMaxVarintBytes);
  out[0] = kMark | kFormatVersion << 1 | u32{header.checksum};
  out[1] = header.codec->id | static_cast<u32>(header.type) << 6;
  staging.keepUpTo(putVarint(out + kFixedBytes, header.count << 2 | u32{header.delta}));
}

Chunks openContainer(std::span<const u8> data, Isa isa, Check check) {
  const Envelope envelope(data, {kMark, kFormatVersion, "the data", "compress()"});
  const Varint counted = readVarint(envelope.head() + kFixedBytes);
  const size_t start = kFixedBytes + counted.size, count = counted.value >> 2;
  const size_t size = envelope.contentEnd(start, isa, check == Check::everything) - start;

  if (!counted.valid || count > kMaxValues) fail(ERR_CORRUPT, "the header's count is damaged");
  const u32 second = readOnce(envelope.head() + 1), type = second >> 6 | (counted.value & 2) << 1;
  if (type >= std::size(kValueTypeNames)) failTooNew("value type", type);
  const CodecEntry& codec = requireKnownCodec(second % kCodecIdCount);
  if (check != Check::header && count > size * codec.kernels[0]->maxValuesPerByte) {
    fail(ERR_TRUNCATED, "the header claims ", count, " values, more than its ", size,
         " bytes of payload can hold");
  }
  const Header header{&codec, static_cast<ValueType>(type), count, (counted.value & 1) != 0,
                      envelope.hasChecksum()};
  return {header, data.subspan(start, size), data.size() - start};
}

void requireExpected(const Header& header, ValueType type, size_t maxValues) {
  if (header.type != type) {
    const char* actual = kValueTypeNames[static_cast<size_t>(header.type)];
    fail(ERR_WRONG_TYPE, "the data holds ", actual, " values, not ",
         kValueTypeNames[static_cast<size_t>(type)], "; pass { type: '", actual, "' }");
  }
  if (header.count > maxValues)
    fail(ERR_LIMIT, "the data holds ", header.count, " values, but maxValues is ", maxValues);
}

}  // namespace lanepack
