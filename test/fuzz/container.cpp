// The container of compress(), in every value type, and the checksum.
//
// Input: the container. Its checksum is not verified, since no mutation would pass.
#include "container/container.hpp"

#include "harness.hpp"

namespace lanepack {
namespace {

// Three chunks.
constexpr size_t kMaxCount = 140000;

template <class T>
void decodeAndEncode(const Chunks& chunks, Isa isa, Side side, Transcript& transcript) {
  static Guarded output, again;
  const Header& header = chunks.header;
  requireExpected(header, kValueType<T>, kMaxCount);
  const std::span<T> values = output.room<T>(header.count, side), back = again.room<T>(header.count, side);
  decompress(chunks, isa, values.data());
  transcript.addAll(values);

  Staging staging;
  const auto roundTrip = [&] {
    compress<T>(values, {header.codec, isa, DeltaMode::automatic, true}, staging);
    decompress(openContainer(staging.bytes(), isa, Check::everything), isa, back.data());
  };
  require(transcript.attempt(roundTrip) && std::ranges::equal(back, values), "the values come back");
  transcript.addAll(staging.bytes());
}

}  // namespace
}  // namespace lanepack

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lanepack;
  requireAgreement([&](Isa isa, Side side, Transcript& transcript) {
    static Guarded input;
    const auto bytes = input.copyOf<u8>({data, size}, side);
    transcript.add(checksumOf(isa, bytes));
    transcript.attempt([&] {
      const Chunks chunks = openContainer(bytes, isa, Check::size);
      switch (chunks.header.type) {
        case ValueType::uint32: return decodeAndEncode<u32>(chunks, isa, side, transcript);
        case ValueType::int32: return decodeAndEncode<int32_t>(chunks, isa, side, transcript);
        case ValueType::uint64: return decodeAndEncode<u64>(chunks, isa, side, transcript);
        case ValueType::int64: return decodeAndEncode<int64_t>(chunks, isa, side, transcript);
      }
    });
  });
  return 0;
}
