#include <cmath>
#include <cstdio>

#include "codecs/codec.hpp"
#include "container/chunk.hpp"
#include "container/container.hpp"

namespace lanepack {

using namespace baseline;

namespace {

// Gives each chunk as it is stored.
template <class T>
class ChunkSource {
 public:
  ChunkSource(const Run<T>& run, Isa /*isa*/) : values_(run.values.data()) {}
  [[nodiscard]] const T* at(size_t from, size_t /*count*/) const { return values_ + from; }

 private:
  const T* values_;
};

// As JavaScript prints it, or nearly.
std::string textOf(double value) {
  char text[32] = {};
#ifdef __wasm__
  host::printNumber(value, text);
#else
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  for (int digits = 15; digits <= 17 && (digits == 15 || std::strtod(text, nullptr) != value); digits++)
    std::snprintf(text, sizeof text, "%.*g", digits, value);
#endif
  return text;
}

template <>
class ChunkSource<double> {
 public:
  ChunkSource(const Run<double>& run, Isa isa)
      : run_(run),
        kernels_(columnKernelsFor(isa)),
        wholes_(new u64[std::min<size_t>(run.values.size(), kChunkValues)]) {}

  [[nodiscard]] const int64_t* at(size_t from, size_t count) const {
    const size_t done = kernels_.fromDoubles(&run_.values[from], count, wholes_.get());
    if (done < count) {
      fail(ERR_INVALID_VALUE, "in values, the value at index ", run_.first + from + done, " is ",
           textOf(run_.values[from + done]), ", which is not a safe integer");
    }
    return reinterpret_cast<const int64_t*>(wholes_.get());
  }

 private:
  Run<double> run_;
  const ColumnKernels& kernels_;
  std::unique_ptr<u64[]> wholes_;
};

// encode(values, count, out) writes one chunk of up to coder.maxSize(count) bytes, and returns its end or
// null.
template <class T, class Coder, class Encode>
bool appendEach(const Run<T>& run, const CompressOptions& options, const Coder& coder, Staging& staging,
                Encode encode) {
  const auto values = run.values;
  const ChunkSource<T> source(run, options.isa);
  for (size_t from = 0; from < values.size(); from += kChunkValues) {
    const size_t count = std::min(kChunkValues, values.size() - from);
    const size_t lengthBytes = run.more || from + count < values.size() ? kLengthBytes : 0;
    const auto* const own = source.at(from, count);
    if (options.delta == DeltaMode::on && from > 0 && values[from] < values[from - 1]) return false;
    u8* start = staging.reserve(lengthBytes + coder.maxSize(count)) + lengthBytes;
    const u8* end = encode(own, count, start);
    if (end == nullptr) return false;
    if (lengthBytes > 0) storeAs(start - lengthBytes, static_cast<u32>(end - start));
    staging.keepUpTo(end);
  }
  return true;
}

// What a chunk that took `size` bytes in version 1 might take in version 2.
template <class S>
size_t estimateTransformed(const S* values, size_t count, const CompressOptions& options, size_t size) {
  using U = std::make_unsigned_t<S>;
  if constexpr (std::is_same_v<S, u32>) {
    if (columnKernelsFor(options.isa).looksIrregular(values, count, options.delta == DeltaMode::on))
      return size;
  }
  const size_t bytes =
      transformKernelsFor<U>(options.isa).plan(reinterpret_cast<const U*>(values), count).estimatedBytes;
  // A little is taken off, since trying in vain costs only time.
  return std::min(size, bytes - bytes / 32);
}

template <class T>
bool appendPlain(const Run<T>& run, const CompressOptions& options, Staging& staging, size_t* estimate) {
  const ChunkCoder<Stored<T>> coder(headerOf<T>(options, run.values.size()), options.isa);
  return appendEach(run, options, coder, staging, [&](const Stored<T>* values, size_t count, u8* out) {
    u8* const end = coder.encode(values, count, out);
    if (estimate != nullptr && end != nullptr)
      *estimate += kLengthBytes + estimateTransformed(values, count, options, end - out);
    return end;
  });
}

template <class T>
bool appendTransformed(const Run<T>& run, const CompressOptions& options, Staging& staging) {
  using U = std::make_unsigned_t<Stored<T>>;
  TransformedCoder<U> coder(headerOf<T>(options, run.values.size()), options.isa);
  return appendEach(run, options, coder, staging, [&](const Stored<T>* values, size_t count, u8* out) -> u8* {
    const auto* const own = reinterpret_cast<const U*>(values);
    // Only numbers are written in version 2 whatever `delta` says.
    if constexpr (std::is_same_v<T, double>) {
      if (options.delta != DeltaMode::automatic) {
        const auto transform = plainTransform(values, count, options.delta == DeltaMode::on, options.isa);
        return transform ? coder.encode(own, count, *transform, out) : nullptr;
      }
    }
    return coder.encode(own, count, transformKernelsFor<U>(options.isa).plan(own, count).transform, out);
  });
}

// Unsorted data nearly always shows it early, which saves encoding it twice.
template <class T>
bool startsInOrder(std::span<const T> values) {
  const auto first = values.first(std::min<size_t>(values.size(), 16));
  u32 descents = 0;
  for (size_t i = 1; i < first.size(); i++) descents |= u32{first[i] < first[i - 1]};
  return descents == 0;
}

// Appends nothing if it returns false. It takes what appendChunks does.
template <class T>
bool appendWhole(const Run<T>& run, const CompressOptions& options, Staging& staging,
                 size_t* estimate = nullptr) {
  const size_t start = staging.size();
  appendHeader(headerOf<T>(options, run.values.size()), staging);
  if (estimate != nullptr) *estimate = staging.size() - start;
  if (appendChunks(run, options, staging, estimate)) return true;
  staging.dropFrom(start);
  return false;
}

// Replaces the container of version 1 that runs from `start`, if one of version 2 saves enough.
template <class T>
void tryTransformed(const Run<T>& run, const CompressOptions& options, Staging& staging, size_t start) {
  const size_t middle = staging.size(), trailer = options.checksum ? kChecksumBytes : 0;
  appendWhole(run, options, staging);
  if (savesEnough(staging.size() - middle + trailer, middle - start + trailer)) {
    staging.erase(start, middle);
  } else {
    staging.dropFrom(middle);
  }
}

}  // namespace

template <class T>
bool appendChunks(const Run<T>& run, const CompressOptions& options, Staging& staging, size_t* estimate) {
  return options.version == 1 ? appendPlain(run, options, staging, estimate)
                              : appendTransformed(run, options, staging);
}

template <class T>
void appendUnsealed(std::span<const T> values, const CompressOptions& options, Staging& staging,
                    size_t first) {
  requireCountInLimit(values.size());
  const Run<T> run{values, first, false};
  if (std::is_same_v<T, double> && options.version > 1) {
    if (!appendWhole(run, options, staging)) failUnsorted(values.data(), 0, values.size());
    return;
  }
  const bool automatic = options.delta == DeltaMode::automatic;
  const bool mayTransform = automatic && options.version > 1 && values.size() >= kMinTransformed;
  const size_t start = staging.size();
  size_t estimate = 0;
  size_t* const wanted = mayTransform ? &estimate : nullptr;

  CompressOptions plain = options;
  plain.version = 1;
  if (automatic) plain.delta = startsInOrder(values) ? DeltaMode::on : DeltaMode::off;
  if (!appendWhole(run, plain, staging, wanted)) {
    if (!automatic) failUnsorted(values.data(), 0, values.size());
    plain.delta = DeltaMode::off;
    appendWhole(run, plain, staging, wanted);
  }
  if (mayTransform && savesEnough(estimate, staging.size() - start))
    tryTransformed(run, options, staging, start);
}

#define INSTANTIATE(T)                                                                  \
  template bool appendChunks(const Run<T>&, const CompressOptions&, Staging&, size_t*); \
  template void appendUnsealed(std::span<const T>, const CompressOptions&, Staging&, size_t);
INSTANTIATE(u32)
INSTANTIATE(int32_t)
INSTANTIATE(u64)
INSTANTIATE(int64_t)
INSTANTIATE(double)

}  // namespace lanepack
