// The native addon. It trusts the type of each array, which lib/ checks, and nothing else.

/**
 * A codec and how to run it, in one number because each argument costs time: the codec's id in bits 0 to
 * 7, the instruction set in 8 to 15, delta (off, on, auto) in 16 and 17, the checksum in 18.
 */
export type Settings = number;

/** The instruction set in bits 0 to 7, the value type in 8 to 15, and in 16 that the checksum was verified. */
export type Mode = number;

export interface NativeCodec {
  readonly id: number;
  readonly name: string;
  readonly maxValuesPerByte: number;
}

export interface Binding {
  readonly codecs: readonly NativeCodec[];
  /** Positions in `Isa` of native/simd/types.hpp, narrowest first. */
  readonly supportedIsas: readonly number[];

  maxEncodedSize(settings: Settings, count: number): number;
  encodeInto(settings: Settings, values: Uint32Array, target: Uint8Array): number;
  decodeInto(settings: Settings, bytes: Uint8Array, target: Uint32Array): number;
  encodeMany(
    settings: Settings,
    values: Uint32Array,
    offsets: Uint32Array,
    target: Uint8Array,
    byteOffsets: Uint32Array,
  ): number;
  decodeMany(
    settings: Settings,
    bytes: Uint8Array,
    byteOffsets: Uint32Array,
    target: Uint32Array,
    offsets: Uint32Array,
  ): void;

  /** These two keep their bytes and return how many, so that JavaScript can allocate from its pool. */
  stageEncoded(settings: Settings, values: Uint32Array): number;
  stageCompressed(settings: Settings, values: ArrayBufferView, type: number): number;
  takeStaged(target: Uint8Array): void;

  /** Returns the count, and fills `fields` with the version, codec id, value type, delta and checksum. */
  inspect(isa: number, data: Uint8Array, fields: Uint32Array): number;
  /** These two verify the type and `maxValues`, and return the count. */
  countValues(mode: Mode, data: Uint8Array, maxValues: number): number;
  decompressInto(mode: Mode, data: Uint8Array, target: ArrayBufferView, maxValues: number): number;
}

export interface Addon {
  /** The functions throw `errorClass`. Each realm binds its own, though realms may share the addon. */
  bind(errorClass: new (code: never, message: string) => Error): Binding;
}
