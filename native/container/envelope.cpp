#include "container/envelope.hpp"

#include <algorithm>

#include "codecs/error.hpp"
#include "container/crc32c.hpp"

namespace lanepack {

using namespace baseline;

namespace {

// Of two remainders, modulo the CRC's polynomial.
u32 product(u32 a, u32 b) {
  u32 result = 0;
  for (; a != 0; a <<= 1, b = b >> 1 ^ (b & 1 ? kCrcPolynomial : 0)) result ^= a >> 31 ? b : 0;
  return result;
}

// What a checksum adds to that of `size` later bytes.
u32 carriedPast(u32 checksum, size_t size) {
  constexpr u32 kOneByte = 0x80000000 >> 8;
  for (u32 power = kOneByte; size > 0 && checksum != 0; size >>= 1, power = product(power, power)) {
    if (size & 1) checksum = product(checksum, power);
  }
  return checksum;
}

// The likeliest wrong data is another of lanepack's own formats.
std::string whatStartsWith(const u8* head) {
  const u32 first = head[0];
  if (first == 0x89 && head[3] == 'X') return "it may be an index; read it with Index.open()";
  if (first == 0x89)
    return "it may be a stream; read it with createDecompressStream() or createPostingsDecoder()";
  if (first >> 1 == 0xa2 >> 1) return "it may be a posting list; read it with new PostingList()";
  if (first >> 1 == 0xb2 >> 1) return "it may be the output of compress(); read it with decompress()";
  return "its first byte is " + std::to_string(first);
}

}  // namespace

u32 checksumOf([[maybe_unused]] Isa isa, std::span<const u8> bytes, u32 before) {
  auto* crc32c = scalar::crc32c;
#if defined(__x86_64__)
  if (isa == Isa::avx512) crc32c = avx512::crc32c;
  if (isa == Isa::avx2) crc32c = avx2::crc32c;
#elif defined(__aarch64__)
  if (isa == Isa::neon) crc32c = neon::crc32c;
#endif
  return crc32c(bytes.data(), bytes.size()) ^ carriedPast(before, bytes.size());
}

void appendChecksum(Isa isa, Staging& staging) {
  u8* end = staging.reserve(kChecksumBytes);
  storeAs(end, checksumOf(isa, staging.bytes()));
  staging.keepUpTo(end + kChecksumBytes);
}

Envelope::Envelope(std::span<const u8> data, const EnvelopeKind& kind) : data_(data), name_(kind.name) {
  if (data.empty()) fail(ERR_TRUNCATED, name_, " is empty");
  if (data.size() >= sizeof head_) {
    std::memcpy(head_, data.data(), sizeof head_);
  } else {
    std::ranges::copy(data, head_);
  }
  const u32 first = readOnce(head_), version = first >> 1 & 7;
  if ((first & 0xf0) != kind.mark || version == 0) {
    fail(ERR_CORRUPT, name_, " did not come from ", kind.maker, ": ", whatStartsWith(head_));
  }
  if (version > kind.version) failTooNew("format version", version);
}

size_t Envelope::contentEnd(size_t headerBytes, Isa isa, bool verify) const {
  const size_t trailer = hasChecksum() ? kChecksumBytes : 0;
  if (headerBytes + trailer > data_.size()) {
    fail(ERR_TRUNCATED, name_, " is cut short: its ", data_.size(), " bytes do not hold a header");
  }
  const size_t end = data_.size() - trailer;
  if (trailer > 0 && verify && loadAs<u32>(&data_[end]) != checksumOf(isa, data_.first(end))) {
    fail(ERR_CHECKSUM, "the checksum at byte ", end, " does not match: ", name_, " is damaged or cut short");
  }
  return end;
}

void failTooNew(const char* what, size_t number) {
  fail(ERR_VERSION, "the data uses ", what, " ", number,
       ", which this release does not know; upgrade lanepack to read it");
}

const CodecEntry& requireKnownCodec(size_t id) {
  const CodecEntry* codec = findCodec(id);
  if (codec == nullptr) failTooNew("codec", id);
  return *codec;
}

}  // namespace lanepack
