#include "container/header.hpp"

#include <algorithm>

#include "codecs/codec.hpp"
#include "codecs/common/varint.hpp"
#include "codecs/error.hpp"
#include "container/crc32c.hpp"

namespace lanepack {

using namespace baseline;

namespace {

constexpr u8 kMagic = 0xb0;
constexpr size_t kFixedBytes = 2;

u32 checksumOf([[maybe_unused]] Isa isa, const u8* bytes, size_t size) {
#ifdef __x86_64__
  if (isa == Isa::avx512) return avx512::crc32c(bytes, size);
  if (isa == Isa::avx2) return avx2::crc32c(bytes, size);
#endif
  return scalar::crc32c(bytes, size);
}

[[noreturn]] void failTooNew(const char* what, size_t number) {
  fail("ERR_VERSION", "the data uses ", what, " ", number,
       ", which this release does not know; upgrade lanepack to read it");
}

}  // namespace

u8* putHeader(const Header& header, u8* out) {
  out[0] = kMagic | kFormatVersion << 1 | u32{header.checksum};
  out[1] = header.codec->id | static_cast<u32>(header.type) << 6;
  return putVarint(out + kFixedBytes, header.count << 2 | u32{header.delta});
}

u8* putChecksum(Isa isa, const u8* start, u8* end) {
  storeAs(end, checksumOf(isa, start, end - start));
  return end + kChecksumBytes;
}

Container openContainer(std::span<const u8> data, Isa isa, Verify verify) {
  if (data.empty()) fail("ERR_TRUNCATED", "the data is empty");
  u8 head[kFixedBytes + 8] = {};
  if (data.size() >= sizeof head) {
    std::memcpy(head, data.data(), sizeof head);
  } else {
    std::copy(data.begin(), data.end(), head);
  }

  const u32 first = readOnce(head), version = first >> 1 & 7;
  if ((first & 0xf0) != kMagic || version == 0) {
    fail("ERR_CORRUPT", "the data did not come from compress(): its first byte is ", first);
  }
  if (version > kFormatVersion) failTooNew("format version", version);

  const bool checksum = (first & 1) != 0;
  const Varint counted = readVarint(head + kFixedBytes);
  const size_t start = kFixedBytes + counted.size, trailer = checksum ? kChecksumBytes : 0;
  if (start + trailer > data.size()) {
    fail("ERR_TRUNCATED", "the data is cut short: its ", data.size(), " bytes do not hold a header");
  }
  const size_t end = data.size() - trailer;
  if (checksum && verify == Verify::yes && loadAs<u32>(&data[end]) != checksumOf(isa, data.data(), end)) {
    fail("ERR_CHECKSUM", "the checksum does not match: the data is damaged or cut short");
  }

  const size_t count = counted.value >> 2;
  if (!counted.valid || count > kMaxValues) fail("ERR_CORRUPT", "the header's count is damaged");
  const u32 second = readOnce(head + 1), type = second >> 6 | (counted.value & 2) << 1;
  if (type >= std::size(kValueTypeNames)) failTooNew("value type", type);
  const CodecEntry* codec = findCodec(second % kCodecIdCount);
  if (codec == nullptr) failTooNew("codec", second % kCodecIdCount);
  if (count > (end - start) * codec->kernels[0]->maxValuesPerByte) {
    fail("ERR_TRUNCATED", "the header claims ", count, " values, more than its ", end - start,
         " bytes of payload can hold");
  }
  const Header header{codec, static_cast<ValueType>(type), count, (counted.value & 1) != 0, checksum};
  return {header, data.subspan(start, end - start), data.size() - start};
}

void requireExpected(const Header& header, ValueType type, size_t maxValues) {
  if (header.type != type) {
    const char* actual = kValueTypeNames[static_cast<size_t>(header.type)];
    fail("ERR_WRONG_TYPE", "the data holds ", actual, " values, not ",
         kValueTypeNames[static_cast<size_t>(type)], "; pass { type: '", actual, "' }");
  }
  if (header.count > maxValues)
    fail("ERR_LIMIT", "the data holds ", header.count, " values, but maxValues is ", maxValues);
}

}  // namespace lanepack
