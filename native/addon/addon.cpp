// The functions that binding.d.ts describes.
#include <memory>

#include "addon/call.hpp"
#include "addon/cpu.hpp"
#include "codecs/codec.hpp"
#include "container/container.hpp"

namespace lanepack {
namespace {

Isa isaOf(u32 number) {
  const auto isa = static_cast<Isa>(number);
  if (number >= kIsaCount || !isSupported(isa)) fail("ERR_UNSUPPORTED_ISA", "no instruction set ", number);
  return isa;
}

// See Settings in binding.d.ts.
CompressOptions settingsOf(const Call& call) {
  const u32 bits = call.number(0);
  const CodecEntry* codec = findCodec(bits & 0xff);
  if (codec == nullptr) fail("ERR_UNKNOWN_CODEC", "no codec ", bits & 0xff);
  return {codec, isaOf(bits >> 8 & 0xff), static_cast<DeltaMode>(bits >> 16 & 3), (bits >> 18 & 1) != 0};
}

Codec codecOf(const Call& call) {
  const CompressOptions settings = settingsOf(call);
  return {*settings.codec, settings.isa, settings.delta == DeltaMode::on};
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
  fail("ERR_INVALID_ARGUMENT", "no value type ", type);
}

napi_value maxEncodedSize(const Call& call) { return call.result(codecOf(call).maxSize(call.number(1))); }

napi_value stageEncoded(const Call& call) {
  codecOf(call).stage(call.array<const u32>(1), call.staging());
  return call.result(call.staging().size());
}

napi_value stageCompressed(const Call& call) {
  withValueType(call.number(2),
                [&]<class T>(T) { compress(call.array<const T>(1), settingsOf(call), call.staging()); });
  return call.result(call.staging().size());
}

napi_value takeStaged(const Call& call) {
  const auto target = call.array<u8>(0);
  if (target.size() != call.staging().size())
    fail("ERR_INVALID_ARGUMENT", "target is not of the staged size");
  call.staging().moveTo(target.data());
  return nullptr;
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

napi_value inspect(const Call& call) {
  const Header header = openContainer(call.array<const u8>(1), isaOf(call.number(0)), Verify::yes).header;
  const auto fields = call.array<u32>(2);
  const size_t values[] = {kFormatVersion, header.codec->id, static_cast<size_t>(header.type), header.delta,
                           header.checksum};
  std::copy_n(values, std::min(fields.size(), std::size(values)), fields.begin());
  return call.result(header.count);
}

napi_value countValues(const Call& call) {
  const u32 mode = call.number(0);
  const Header header = openContainer(call.array<const u8>(1), isaOf(mode & 0xff), Verify::yes).header;
  withValueType(mode >> 8 & 0xff,
                [&]<class T>(T) { requireExpected(header, kValueType<T>, call.number(2)); });
  return call.result(header.count);
}

napi_value decompressInto(const Call& call) {
  const u32 mode = call.number(0);
  const Isa isa = isaOf(mode & 0xff);
  const auto data = call.array<const u8>(1);
  const size_t maxValues = call.number(3);
  return withValueType(mode >> 8 & 0xff, [&]<class T>(T) {
    const auto target = call.array<T>(2);
    requireApart(target, "into", data, "data");
    const Container container = openContainer(data, isa, mode >> 16 != 0 ? Verify::no : Verify::yes);
    requireExpected(container.header, kValueType<T>, maxValues);
    const size_t count = container.header.count;
    if (count > target.size()) {
      fail("ERR_TARGET_TOO_SMALL", "the data holds ", count, " values, but into has room for ",
           target.size());
    }
    decompress(container, isa, target.data());
    return call.result(count);
  });
}

struct Export {
  const char* name;
  napi_callback callback;
};

constexpr Export kExports[] = {
    {"maxEncodedSize", Call::guarded<maxEncodedSize>},
    {"stageEncoded", Call::guarded<stageEncoded>},
    {"stageCompressed", Call::guarded<stageCompressed>},
    {"takeStaged", Call::guarded<takeStaged>},
    {"encodeInto", Call::guarded<encodeInto>},
    {"decodeInto", Call::guarded<decodeInto>},
    {"encodeMany", Call::guarded<encodeMany>},
    {"decodeMany", Call::guarded<decodeMany>},
    {"inspect", Call::guarded<inspect>},
    {"countValues", Call::guarded<countValues>},
    {"decompressInto", Call::guarded<decompressInto>},
};

Napi::Array describeCodecs(Napi::Env env) {
  Napi::Array codecs = Napi::Array::New(env);
  for (const CodecEntry& entry : allCodecs()) {
    Napi::Object codec = Napi::Object::New(env);
    codec["id"] = entry.id;
    codec["name"] = entry.name;
    codec["maxValuesPerByte"] = entry.kernels[0]->maxValuesPerByte;
    codecs[codecs.Length()] = codec;
  }
  return codecs;
}

Napi::Array supportedIsas(Napi::Env env) {
  Napi::Array isas = Napi::Array::New(env);
  for (u32 isa = 0; isa < kIsaCount; isa++) {
    if (isSupported(static_cast<Isa>(isa))) isas[isas.Length()] = isa;
  }
  return isas;
}

Napi::Value bind(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto instance = std::make_shared<Instance>();
  instance->errorClass = Napi::Persistent(info[0].As<Napi::Function>());

  Napi::Object binding = Napi::Object::New(env);
  binding["codecs"] = describeCodecs(env);
  binding["supportedIsas"] = supportedIsas(env);
  for (const auto& [name, callback] : kExports) {
    napi_value created = nullptr;
    NAPI_THROW_IF_FAILED(
        env, napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, instance.get(), &created), {});
    const Napi::Function function(env, created);
    // The instance lives as long as any of its functions.
    function.AddFinalizer([](Napi::Env, std::shared_ptr<Instance>* owner) { delete owner; },
                          new std::shared_ptr(instance));
    binding[name] = function;
  }
  return binding;
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports["bind"] = Napi::Function::New<bind>(env);
  return exports;
}

}  // namespace
}  // namespace lanepack

using lanepack::initialize;
NODE_API_MODULE(lanepack, initialize)
