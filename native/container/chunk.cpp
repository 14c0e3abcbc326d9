#include "container/chunk.hpp"

#include <algorithm>
#include <limits>

#include "codecs/common/varint.hpp"

namespace lanepack {
namespace {

constexpr u8 kHigh = 1, kAnchored = 2, kZigzag = 4;

template <class T>
using Unsigned = std::make_unsigned_t<T>;

// 0, -1, 1, -2 become 0, 1, 2, 3. Unsigned types stay as they are.
template <class T>
Unsigned<T> zigzag(T value) {
  if constexpr (std::is_signed_v<T>)
    return static_cast<Unsigned<T>>(value) << 1 ^ (value >> (8 * sizeof(T) - 1));
  return value;
}

template <class T>
Unsigned<T> unzigzag(Unsigned<T> number) {
  return std::is_signed_v<T> ? number >> 1 ^ -(number & 1) : number;
}

// Returns the offset after it.
size_t readAnchor(std::span<const u8> bytes, size_t offset, u64& anchor) {
  const bool fits = baseline::readVarintBytewise<64>(
      anchor, [&] { return offset++ < bytes.size() ? baseline::readOnce(&bytes[offset - 1]) : 0; });
  if (!fits) return kMalformed;
  return offset > bytes.size() ? kTruncated : offset;
}

// Returns kHigh if any number needs its high half.
template <class Number>
u8 split(size_t count, u32* halves, Number number) {
  u32 anyHigh = 0;
  for (size_t i = 0; i < count; i++) {
    const auto whole = number(i);
    halves[i] = static_cast<u32>(whole);
    if constexpr (sizeof whole == 8) anyHigh |= halves[count + i] = whole >> 32;
  }
  return anyHigh != 0 ? kHigh : 0;
}

template <class T, class Value>
void join(size_t count, const u32* halves, bool high, T* values, Value value) {
  if (high) {
    for (size_t i = 0; i < count; i++) values[i] = value(halves[i] | u64{halves[count + i]} << 32);
  } else {
    for (size_t i = 0; i < count; i++) values[i] = value(halves[i]);
  }
}

}  // namespace

template <class T>
ChunkCoder<T>::ChunkCoder(const Header& header, Isa isa)
    : kernel_(*header.codec->kernels[static_cast<size_t>(isa)]),
      delta_(header.delta),
      halves_(new u32[std::min(header.count, kChunkValues) * sizeof(T) / 4]) {}

template <class T>
size_t ChunkCoder<T>::maxSize(size_t count) const {
  return 1 + baseline::kMaxLongVarintBytes + sizeof(T) / 4 * kernel_.maxSize(count);
}

template <class T>
u8* ChunkCoder<T>::encode(const T* values, size_t count, u8* out) const {
  using U = Unsigned<T>;
  u32* const halves = halves_.get();
  T anchor = values[0];
  u8 flags = 0;
  if (delta_) {
    bool descends = false;
    flags = split(--count, halves, [&](size_t i) -> U {
      descends |= values[i + 1] < values[i];
      return static_cast<U>(values[i + 1]) - static_cast<U>(values[i]);
    });
    if (descends) return nullptr;
  } else {
    T least = values[0], most = values[0];
    for (size_t i = 1; i < count; i++) {
      least = std::min(least, values[i]);
      most = std::max(most, values[i]);
    }
    // An anchor pays where the values lie far from zero, as timestamps do. Around zero, zigzag is better.
    const U range = static_cast<U>(most) - static_cast<U>(least);
    const bool negative = std::is_signed_v<T> && zigzag(least) % 2 != 0;
    anchor = (negative ? zigzag(most) % 2 != 0 && zigzag(most) / 2 > range : static_cast<U>(least) > range)
                 ? least
                 : 0;
    if (negative && anchor == 0) {
      flags = kZigzag | split(count, halves, [&](size_t i) { return zigzag(values[i]); });
    } else {
      flags = split(count, halves,
                    [&](size_t i) -> U { return static_cast<U>(values[i]) - static_cast<U>(anchor); });
    }
  }

  *out++ = flags | (anchor != 0 ? kAnchored : 0);
  if (anchor != 0) out = baseline::putVarintBytewise(out, zigzag(anchor));
  out = kernel_.encode(halves, count, false, out);
  return (flags & kHigh) != 0 ? kernel_.encode(halves + count, count, false, out) : out;
}

template <class T>
size_t ChunkCoder<T>::decode(std::span<const u8> bytes, size_t readable, size_t count, T* values) const {
  using U = Unsigned<T>;
  if (count == 0) return 0;
  if (bytes.empty()) return kTruncated;
  const u8 flags = baseline::readOnce(bytes.data());
  const u8 allowed =
      kAnchored | (sizeof(T) == 8 ? kHigh : 0) | (std::is_signed_v<T> && !delta_ ? kZigzag : 0);
  u64 stored = 0;
  size_t offset = (flags & kAnchored) != 0 ? readAnchor(bytes, 1, stored) : 1;
  if ((flags & ~allowed) != 0 || stored > std::numeric_limits<U>::max()) return kMalformed;
  if (offset > bytes.size()) return offset;

  U anchor = unzigzag<T>(stored);
  const bool high = (flags & kHigh) != 0;
  u32* const halves = halves_.get();
  if (delta_) count--;
  for (size_t half = 0; half < (high ? 2 : 1); half++) {
    Input in(bytes.data() + offset, bytes.size() - offset, readable - offset);
    const size_t read = kernel_.decode(in, count, false, halves + half * count);
    if (read > in.size()) return read == kMalformed ? kMalformed : kTruncated;
    offset += read;
  }

  if (delta_) {
    values[0] = anchor;
    join(count, halves, high, values + 1, [&](U gap) { return anchor += gap; });
  } else if ((flags & kZigzag) != 0) {
    join(count, halves, high, values, [=](U number) { return anchor + unzigzag<T>(number); });
  } else {
    join(count, halves, high, values, [=](U number) { return anchor + number; });
  }
  return offset;
}

template class ChunkCoder<int32_t>;
template class ChunkCoder<u64>;
template class ChunkCoder<int64_t>;

}  // namespace lanepack
