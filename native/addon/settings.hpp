// The packed numbers that binding.d.ts describes.
#pragma once

#include "addon/cpu.hpp"
#include "codecs/error.hpp"
#include "container/container.hpp"

namespace lanepack {

inline Isa isaOf(u32 number) {
  const auto isa = static_cast<Isa>(number);
  if (number >= kIsaCount || !isSupported(isa)) fail(ERR_UNSUPPORTED_ISA, "no instruction set ", number);
  return isa;
}

inline CompressOptions settingsOf(u32 bits) {
  const CodecEntry* codec = findCodec(bits & 0xff);
  if (codec == nullptr) fail(ERR_UNKNOWN_CODEC, "no codec ", bits & 0xff);
  return {codec, isaOf(bits >> 8 & 0xff), static_cast<DeltaMode>(bits >> 16 & 3), (bits >> 18 & 1) != 0};
}

template <class T>
Header headerOf(const CompressOptions& settings, size_t count) {
  return {settings.codec, kValueType<T>, count, settings.delta == DeltaMode::on, settings.checksum};
}

// Calls action(T{}) with the C++ type of a ValueType.
template <class Action>
auto withValueType(u32 type, Action action) {
  switch (static_cast<ValueType>(type)) {
    case ValueType::uint32: return action(u32{});
    case ValueType::int32: return action(int32_t{});
    case ValueType::uint64: return action(u64{});
    case ValueType::int64: return action(int64_t{});
  }
  fail(ERR_INVALID_ARGUMENT, "no value type ", type);
}

}  // namespace lanepack
