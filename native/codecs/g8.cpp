// G8IU and G8CU (Stepanov et al. 2011). Each block is:
//
//   control   a bit for each data byte, the first lowest: 0 if a value ends there, otherwise 1
//   data      eight bytes of values, little-endian, each in the fewest bytes that hold it
//
// In G8CU values cross blocks. In G8IU they do not, and zeros pad the data. The last block stops at the
// last value.
#include "codecs/common/g8_shuffles.hpp"
#include "codecs/common/horizontal.hpp"
#include "codecs/common/steps.hpp"
#include "simd/byte_groups.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

constexpr size_t kBlockBytes = 9;
constexpr size_t kChunk = 256;

template <bool Complete>
struct G8 {
  static constexpr size_t kMaxValuesPerByte = 1;
  static constexpr size_t kStates = Complete ? 5 * 256 : 256;

  // Any two values fit a block.
  static size_t maxSize(size_t count) { return ceilDiv(count, 2) * kBlockBytes; }

  // Writes the values end to end, with a bit for each byte, and cuts that into blocks.
  static u8* encode(Source& source, size_t count, u8* out) {
    static constexpr Table<u16, 256> kEnds([](size_t control) {
      u32 ends = 0;
      for (size_t i = 1; i <= 4; i++) ends |= 1 << (startIn(control, i) - 1);
      return ends;
    });
    alignas(64) u8 bytes[8 + 4 * kChunk + kSlack] = {};
    size_t held = 0;
    u32 heldEnds = 0;
    forEachBlock<kChunk>(source, count, [&](const u32* values, size_t length) {
      u8 controls[kChunk / 4 + kQuads], ends[kChunk / 2 + 16];
      const size_t total = putAllGroups(values, length, controls, bytes + held) - bytes;
      BitWriter writer(ends);
      writer.put(heldEnds, held);
      for (size_t i = 0; i < ceilDiv(length, 4); i++)
        writer.put(kEnds[controls[i]], kGroupSizes[controls[i]]);

      size_t at = 0;
      while (at + 8 <= total) {
        u64 next = loadAs<u64>(ends + at / 8) >> at % 8;
        for (size_t i = 0; i < 7 && at + 8 <= total; i++, out += kBlockBytes) {
          const size_t used = Complete ? 8 : bitWidth(next & 0xff);
          *out = ~next;
          storeAs(out + 1, loadAs<u64>(bytes + at) & ~u64{0} >> (64 - 8 * used));
          next >>= used;
          at += used;
        }
      }
      held = total - at;
      heldEnds = bitsAt(ends, at, held);
      storeAs(bytes, loadAs<u64>(bytes + at));
    });
    *out = ~heldEnds;
    std::memcpy(out + 1, bytes, 8);
    return held > 0 ? out + 1 + held : out;
  }

  // Zero where a value would have over four bytes.
  static constexpr Table<u8, kStates> kCounts{[](size_t state) {
    for (size_t byte = 0, size = state / 256; byte < 8; byte++) {
      size++;
      if ((state >> byte & 1) != 0) continue;
      if (size > 4) return size_t{0};
      size = 0;
    }
    return size_t{8} - countOnes(state & 0xff);
  }};

  LANEPACK_INLINE static void unpack(u64 previous, u64 data, size_t state, u32* values) {
#ifdef LANEPACK_BYTE_SHUFFLE
    const Quad both = joinWords(Complete ? previous : data, data);
    for (size_t i = 0; i < 8; i += kLanes)
      shuffleQuad(both, Vec::load(kG8Shuffles.entries[state] + i)).store(values + i);
#else
    const size_t carried = 8 * (state / 256);
    u64 head = previous >> 32 >> (32 - carried);
    for (size_t ends = ~state & 0xff, start = 0, shift = carried; ends != 0;
         ends &= ends - 1, head = shift = 0) {
      const size_t end = 8 * lowestSetBit(ends) + 8;
      *values++ = head | (data << (64 - end) >> (64 - end + start)) << shift;
      start = end;
    }
#endif
  }

  template <class Sink>
  static size_t decode(Input& in, size_t count, Sink sink) {
    static constexpr Table<u16, 256> kUnfinished(
        [](size_t control) { return lesser(8 - bitWidth(~control & 0xff), 4U) * 256; });
    size_t offset = 0, unfinished = 0;
    u64 previous = 0;
    const auto block = [&](const u8* at, u32* values, size_t left) LANEPACK_LAMBDA -> size_t {
      const size_t control = readOnce(at), state = unfinished + control, yielded = kCounts[state];
      const u64 data = loadAs<u64>(at + 1);
      unpack(previous, data, state, values);
      offset += left <= yielded ? 2 + kSetBits<u8>[~control & 0xff][left - 1] : kBlockBytes;
      previous = data;
      if constexpr (Complete) unfinished = kUnfinished[control];
      return yielded;
    };
    const bool valid =
        decodeInSteps<32>(count, sink, [&](u32* values, size_t left) LANEPACK_LAMBDA -> size_t {
          const u8* at = in.window(offset, 0);
          if (left != kPlenty) return block(at, values, left);
          prefetchAhead(at);
          size_t written = 0;
          for (size_t i = 0; i < 4; i++) {
            const size_t yielded = block(at + i * kBlockBytes, values + written, kPlenty);
            if (yielded == 0) return 0;
            written += yielded;
          }
          return written;
        });
    return valid ? offset : kMalformed;
  }
};

}  // namespace

extern constinit const Kernel kG8iu = kernelOf<G8<false>>();
extern constinit const Kernel kG8cu = kernelOf<G8<true>>();

}  // namespace lanepack::LANEPACK_ISA
