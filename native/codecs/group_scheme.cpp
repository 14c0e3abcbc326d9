// Group-Scheme: each quadruple takes a whole number of units of 1, 2, 4 or 8 bits, at least one, and a
// length descriptor says how many (section 5 of the paper).
//
//   head        varint: the bytes in the control area
//   control     the descriptors, from the top bit of each byte down
//                 binary             units - 1, in 5, 4, 3 or 2 bits: three in two bytes, two, two or four
//                                    in a byte; padded with zeros
//                 complete unary     units - 1 ones and a zero; the last byte is padded with ones
//                 incomplete unary   the same, but none crosses a byte, and every byte is padded with ones
//   data        the quadruples, which cross words (common/areas.hpp)
//   leftovers   the last count % 4 values, as varints
//
// A list of under four values is its leftovers alone.
#include "codecs/common/vertical.hpp"

namespace lanepack::LANEPACK_ISA {
namespace {

// In quadruples, and a multiple of every size of descriptor group.
constexpr size_t kSchemeChunk = 384;

// Descriptors come out of a table, a control byte at a time (section 5.3.1).
struct ByteEntry {
  u64 widths;    // One a byte.
  u32 count;     // The descriptors that end in this byte.
  u32 trailing;  // The bits of width that its last ones pass on.
};

template <u32 Unit>
constexpr Table<ByteEntry, 256> kUnaryBytes([](size_t byte) {
  ByteEntry entry{};
  for (size_t bit = 8; bit-- > 0;) {
    entry.trailing += Unit;
    if ((byte >> bit & 1) == 0) {
      entry.widths |= u64{entry.trailing} << 8 * entry.count++;
      entry.trailing = 0;
    }
  }
  return entry;
});

constexpr u64 kEveryByte = 0x0101010101010101;

// Sets the top bit of a byte that is over 32. None is over 160.
constexpr u64 tooWide(u64 widths) { return (widths + 95 * kEveryByte) & 128 * kEveryByte; }

template <u32 Unit>
struct Binary {
  static constexpr u32 kBits = 6 - bitWidth(Unit);
  static constexpr size_t kGroupBytes = Unit == 1 ? 2 : 1, kGroup = 8 * kGroupBytes / kBits;

  static constexpr size_t shiftOf(size_t i) { return 8 * kGroupBytes - (i + 1) * kBits; }
  static constexpr size_t maxControlSize(size_t quads) { return ceilDiv(quads, kGroup) * kGroupBytes; }

  static constexpr u32 widthsOf(size_t group) {
    u32 widths = 0;
    for (size_t i = 0; i < kGroup; i++)
      widths |= ((group >> shiftOf(i) & lowBits(kBits)) + 1) * Unit << 8 * i;
    return widths;
  }

  LANEPACK_INLINE static u32 groupOf(const u8* widths) {
    if constexpr (Unit == 8) {
      // One multiplication gathers the four pairs of bits.
      return (loadAs<u32>(widths) / 8 - 0x01010101) * 0x40100401 >> 24;
    }
    u32 group = 0;
    for (size_t i = 0; i < kGroup; i++) group |= (widths[i] / Unit - 1) << shiftOf(i);
    return group;
  }

  struct Writer {
    u8* at;

    LANEPACK_INLINE void write(u8* __restrict widths, size_t quads) {
      std::memset(widths + quads, Unit, kGroup);
      u8* __restrict out = at;
      for (size_t group = 0; group < ceilDiv(quads, kGroup); group++) {
        const u32 bits = groupOf(widths + group * kGroup);
        for (size_t i = 0; i < kGroupBytes; i++)
          out[group * kGroupBytes + i] = bits >> 8 * (kGroupBytes - 1 - i);
      }
      at += maxControlSize(quads);
    }
    [[nodiscard]] u8* finish() const { return at; }
  };

  struct Reader : ControlArea {
    LANEPACK_INLINE u8* read(u8* widths, const u8* until) {
      static constexpr Table<u32, 256> kWidths(widthsOf);
      for (; widths < until; widths += kGroup, at += kGroupBytes) {
        if (at + kGroupBytes > end) return nullptr;
        storeAs(widths, kGroupBytes == 1 ? kWidths[*at] : widthsOf(at[0] << 8 | at[1]));
      }
      return widths;
    }
  };
};

template <u32 Unit>
struct CompleteUnary {
  static constexpr size_t maxControlSize(size_t quads) { return ceilDiv(quads * (32 / Unit), 8); }

  struct Code {
    u32 zeros;  // Where the descriptors end, with the last at bit 0.
    u32 length;
  };

  struct Writer {
    u8* at;
    u64 zeros = 0;  // The same, for the `filled` bits that are not yet a whole byte, and older ones.
    size_t filled = 0;

    LANEPACK_INLINE void write(const u8* widths, size_t quads) {
      size_t i = 0;
      if constexpr (Unit >= 4) {
        // A group of binary descriptors is the index of its unary form.
        using Group = Binary<Unit>;
        static constexpr Table<Code, 256> kCodes([](size_t group) {
          Code code{};
          for (size_t k = 0; k < Group::kGroup; k++) {
            const u32 units = byteOf(Group::widthsOf(group), k) / Unit;
            code = {code.zeros << units | 1, code.length + units};
          }
          return code;
        });
        for (; i + 3 * Group::kGroup <= quads; flush()) {
          for (size_t k = 0; k < 3; k++, i += Group::kGroup) append(kCodes[Group::groupOf(widths + i)]);
        }
      } else {
        for (; i + 4 <= quads; i += 4, flush()) {
          const bool fits = loadAs<u32>(widths + i) * 0x01010101 >> 24 <= 56 * Unit;
          for (size_t k = 0; k < 4; k++) {
            append({1, widths[i + k] / Unit});
            if (!fits) flush();
          }
        }
      }
      for (; i < quads; i++, flush()) append({1, widths[i] / Unit});
    }
    [[nodiscard]] u8* finish() const { return at + (filled > 0); }

    LANEPACK_INLINE void append(Code code) {
      zeros = zeros << code.length | code.zeros;
      filled += code.length;
    }

    LANEPACK_INLINE void flush() {
      storeAs(at, __builtin_bswap64(~(zeros << (63 - filled) << 1)));
      at += filled / 8;
      filled %= 8;
    }
  };

  struct Reader : ControlArea {
    u32 carried = 0;

    LANEPACK_INLINE u8* read(u8* widths, const u8* until) {
      u64 faults = 0;
      while (widths < until) {
        if (at == end || carried > 32) return nullptr;
        const ByteEntry& entry = kUnaryBytes<Unit>[readOnce(at++)];
        storeAs(widths, entry.widths + carried);
        faults |= tooWide(entry.widths + carried);
        widths += entry.count;
        carried = entry.trailing + (carried & -u32{entry.count == 0});
      }
      return faults == 0 ? widths : nullptr;
    }
  };
};

template <u32 Unit>
struct IncompleteUnary {
  static constexpr size_t maxControlSize(size_t quads) { return ceilDiv(quads, Unit / 4); }

  // Writes the complete form, and cuts it up: a byte is its next eight bits, where the start of a
  // descriptor that does not fit is the padding.
  struct Writer {
    u8* at;
    u64 zeros = 0;
    size_t filled = 0;

    LANEPACK_INLINE void write(const u8* widths, size_t quads) {
      u8 complete[kSchemeChunk + 16];
      typename CompleteUnary<Unit>::Writer writer{complete, zeros, filled};
      writer.write(widths, quads);
      const size_t end = 8 * (writer.at - complete) + writer.filled;
      size_t bit = 0;
      while (bit + 8 <= end) {
        u64 next = ~__builtin_bswap64(loadAs<u64>(complete + bit / 8)) << bit % 8;
        for (size_t i = 0; i < 7 && bit + 8 <= end; i++) {
          const u32 used = 8 - lowestSetBit(next >> 56);
          *at++ = ~(next >> 56);
          next <<= used;
          bit += used;
        }
      }
      zeros = writer.zeros;
      filled = end - bit;
      *at = ~(zeros << (8 - filled));
    }
    [[nodiscard]] u8* finish() const { return at + (filled > 0); }
  };

  struct Reader : ControlArea {
    LANEPACK_INLINE u8* read(u8* widths, const u8* until) {
      static constexpr Table<u64, 256> kWidths([](size_t byte) { return kUnaryBytes<Unit>[byte].widths; });
      // Zero for a byte that no writer makes.
      static constexpr Table<u8, 256> kCounts(
          [](size_t byte) { return tooWide(kWidths[byte]) ? 0 : kUnaryBytes<Unit>[byte].count; });
      size_t faults = 0;
      const auto take = [&] {
        const size_t byte = readOnce(at++), count = kCounts[byte];
        storeAs(widths, kWidths[byte]);
        widths += count;
        faults |= count - 1;
      };
      while (widths < until && end - at >= 4) {
        for (size_t i = 0; i < 4; i++) take();
      }
      while (widths < until && at < end) take();
      return widths >= until && faults < 8 ? widths : nullptr;
    }
  };
};

template <u32 Unit, template <u32> class Kind>
struct GroupScheme : Kind<Unit> {
  static constexpr size_t kChunkQuads = kSchemeChunk;

  struct Writer : Kind<Unit>::Writer {
    LANEPACK_INLINE void describe(u8* widths, size_t quads) {
      // Equation 1, with one unit for a quadruple of zeros.
      for (size_t i = 0; i < roundUp(quads, 64); i++)
        widths[i] = (greater<u8>(widths[i], 1) + Unit - 1) & -Unit;
      this->write(widths, quads);
    }
  };
};

template <u32 Unit, template <u32> class Kind>
constexpr Kernel kScheme = kernelOf<VerticalFormat<GroupScheme<Unit, Kind>>>();

}  // namespace

extern constinit const Kernel kGroupScheme1B = kScheme<1, Binary>;
extern constinit const Kernel kGroupScheme2B = kScheme<2, Binary>;
extern constinit const Kernel kGroupScheme4B = kScheme<4, Binary>;
extern constinit const Kernel kGroupScheme8B = kScheme<8, Binary>;
extern constinit const Kernel kGroupScheme1Cu = kScheme<1, CompleteUnary>;
extern constinit const Kernel kGroupScheme2Cu = kScheme<2, CompleteUnary>;
extern constinit const Kernel kGroupScheme4Cu = kScheme<4, CompleteUnary>;
extern constinit const Kernel kGroupScheme8Cu = kScheme<8, CompleteUnary>;
extern constinit const Kernel kGroupScheme4Iu = kScheme<4, IncompleteUnary>;
extern constinit const Kernel kGroupScheme8Iu = kScheme<8, IncompleteUnary>;

}  // namespace lanepack::LANEPACK_ISA
