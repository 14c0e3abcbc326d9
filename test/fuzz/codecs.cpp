// Every raw decoder, and then its encoder on whatever came out.
//
// Input: the codec's id; 1 for delta; the count, in 16 bits; the bytes.
#include "codecs/registry.hpp"
#include "harness.hpp"
#include "simd/bits.hpp"

namespace lanepack {
namespace {

// Past the longest block of any codec, and short enough to be quick.
constexpr size_t kMaxCount = 9000;

// Nothing if the bytes are refused.
std::optional<std::span<const u32>> decode(const Kernel& kernel, std::span<const u8> bytes, bool delta,
                                           std::span<u32> values, Transcript& transcript) {
  Input in(bytes.data(), bytes.size(), bytes.size());
  const size_t read = kernel.decode(in, values.size(), delta, values.data());
  if (read > bytes.size()) return std::nullopt;
  require(values.size() <= read * kernel.maxValuesPerByte, "maxValuesPerByte is a bound");
  transcript.add(read);
  transcript.addAll(values);
  return values;
}

void run(const Kernel& kernel, std::span<const u8> bytes, size_t count, bool delta, Side side,
         Transcript& transcript) {
  static Guarded input, output, staging, again;
  const auto values =
      decode(kernel, input.copyOf(bytes, side), delta, output.room<u32>(count, side), transcript);
  if (!values) return;

  u8* const start = staging.room<u8>(kernel.maxSize(count) + kSlack, side).data();
  const u8* const end = kernel.encode(values->data(), count, delta, start);
  // Damaged gaps may sum past 2^32.
  require((end == nullptr) == (delta && !std::ranges::is_sorted(*values)), "only disorder is refused");
  if (end == nullptr) return;
  const std::span<const u8> encoded(start, end);
  require(encoded.size() <= kernel.maxSize(count), "maxSize is a bound");
  transcript.addAll(encoded);

  const auto back =
      decode(kernel, input.copyOf(encoded, side), delta, again.room<u32>(count, side), transcript);
  require(back && std::ranges::equal(*back, *values), "the values come back");
}

}  // namespace
}  // namespace lanepack

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace lanepack;
  const CodecEntry* codec = size < 4 ? nullptr : findCodec(data[0]);
  if (codec == nullptr) return 0;
  const size_t count = baseline::loadAs<u16>(data + 2) % kMaxCount;
  requireAgreement([&](Isa isa, Side side, Transcript& transcript) {
    run(*codec->kernels[static_cast<size_t>(isa)], {data + 4, size - 4}, count, (data[1] & 1) != 0, side,
        transcript);
  });
  return 0;
}
