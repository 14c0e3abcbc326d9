// What the container and posting lists have in common. The first byte is a mark in its high half, plus 2
// times the version, plus 1 if the last four bytes are the CRC-32C of all that comes before.
//
// The checksum flag shares its byte with nothing that steers decoding. If damage clears it, the checksum is
// left over at the end, which is an error too.
#pragma once

#include <span>

#include "codecs/registry.hpp"
#include "codecs/staging.hpp"
#include "simd/bits.hpp"

namespace lanepack {

constexpr size_t kChecksumBytes = 4;

// Continues `before`, the checksum of the bytes that came earlier.
u32 checksumOf(Isa isa, std::span<const u8> bytes, u32 before = 0);

void appendChecksum(Isa isa, Staging& staging);

struct EnvelopeKind {
  u8 mark;
  u32 version;
  // For errors.
  const char *name, *maker;
};

class Envelope {
 public:
  // Checks the mark and the version.
  Envelope(std::span<const u8> data, const EnvelopeKind& kind);

  // A private copy of the start, padded with zeros.
  [[nodiscard]] const u8* head() const { return head_; }
  [[nodiscard]] bool hasChecksum() const { return (head_[0] & 1) != 0; }

  // Where the checksum starts, or would. Checks that a header of `headerBytes` fits before it.
  [[nodiscard]] size_t contentEnd(size_t headerBytes, Isa isa, bool verify) const;

 private:
  std::span<const u8> data_;
  const char* name_;
  u8 head_[24] = {};
};

[[noreturn]] void failTooNew(const char* what, size_t number);

const CodecEntry& requireKnownCodec(size_t id);

}  // namespace lanepack
