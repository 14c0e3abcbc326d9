#include "addon/call.hpp"
#include "addon/settings.hpp"
#include "codecs/codec.hpp"
#include "codecs/pages.hpp"

namespace lanepack {
namespace {

Codec codecOf(const Call& call) {
  const CompressOptions settings = settingsOf(call.number(0));
  return {*settings.codec, settings.isa, settings.delta == DeltaMode::on};
}

napi_value maxEncodedSize(const Call& call) { return call.result(codecOf(call).maxSize(call.number(1))); }

napi_value stageEncoded(const Call& call) {
  codecOf(call).stage(call.array<const u32>(1), call.staging());
  return call.result(call.staging().size());
}

napi_value takeStaged(const Call& call) {
  call.takeStaged(std::as_writable_bytes(call.array<u8>(0)));
  return nullptr;
}

napi_value adviseFilling(const Call& call) {
  const auto bytes = call.array<const u8>(0);
  prepareForFilling(bytes.data(), bytes.size());
  return call.result(heightInHeap(bytes.data()));
}

napi_value encodeInto(const Call& call) {
  return call.result(codecOf(call).encodeInto(call.array<const u32>(1), call.array<u8>(2), call.staging()));
}

napi_value decodeInto(const Call& call) {
  return call.result(codecOf(call).decodeInto(call.array<const u8>(1), call.array<u32>(2)));
}

napi_value encodeMany(const Call& call) {
  return call.result(codecOf(call).encodeMany(call.array<const u32>(1), call.array<const u32>(2),
                                              call.array<u8>(3), call.array<u32>(4), call.staging()));
}

napi_value decodeMany(const Call& call) {
  codecOf(call).decodeMany(call.array<const u8>(1), call.array<const u32>(2), call.array<u32>(3),
                           call.array<const u32>(4));
  return nullptr;
}

constexpr Export kOwn[] = {
    {"maxEncodedSize", Call::guarded<maxEncodedSize>}, {"stageEncoded", Call::guarded<stageEncoded>},
    {"takeStaged", Call::guarded<takeStaged>},         {"encodeInto", Call::guarded<encodeInto>},
    {"decodeInto", Call::guarded<decodeInto>},         {"encodeMany", Call::guarded<encodeMany>},
    {"decodeMany", Call::guarded<decodeMany>},         {"adviseFilling", Call::guarded<adviseFilling>},
};

}  // namespace

const std::span<const Export> kCodecCalls = kOwn;

}  // namespace lanepack
