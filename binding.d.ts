// The native addon. It trusts the type of each array, which lib/ checks, and nothing else.

/**
 * A codec and how to run it, in one number because each argument costs time: the codec's id in bits 0 to
 * 7, the instruction set in 8 to 15, delta (off, on, auto) in 16 and 17, the checksum in 18.
 */
export type Settings = number;

/** 0 checks everything, 1 all but the checksum, and 2 only the header, which may be all that is given. */
export type Check = 0 | 1 | 2;

/** The instruction set in bits 0 to 7, the value type in 8 to 15, and a `Check` from 16. */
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

  stageContainerHeader(settings: Settings, count: number, type: number): number;
  /** CRC-32C, continued from `before`. */
  checksum(isa: number, bytes: Uint8Array, before: number): number;

  /**
   * Returns the count, and fills `fields` with the version, codec id, value type, delta, checksum and the
   * size of the header.
   */
  inspect(isa: number, data: Uint8Array, fields: Uint32Array, check: Check): number;
  /** These two verify the type and `maxValues`, and return the count. */
  countValues(mode: Mode, data: Uint8Array, maxValues: number): number;
  decompressInto(mode: Mode, data: Uint8Array, target: ArrayBufferView, maxValues: number): number;

  /** `parts` are the ids, and then perhaps the frequencies and the positions. */
  stagePostings(settings: Settings, blockSize: number, parts: Uint32Array[]): number;
  /** Verifies the list. Returns its length, and fills `fields` with the codec id, block size and number of parts. */
  openPostings(isa: number, bytes: Uint8Array, fields: Uint32Array): number;
  readIds(isa: number, bytes: Uint8Array, ids: Uint32Array): void;
  /** Decodes the first block from `from` on that could hold `id` or a later one, and returns its number. */
  seekBlock(isa: number, bytes: Uint8Array, from: number, id: number, ids: Uint32Array): number;
  /** These two read whole blocks, from `block` on. */
  readFrequencies(isa: number, bytes: Uint8Array, block: number, freqs: Uint32Array): void;
  readPositions(
    isa: number,
    bytes: Uint8Array,
    block: number,
    freqs: Uint32Array,
    positions: Uint32Array,
  ): void;
  /** These two keep their ids and return how many. */
  stageIntersection(isa: number, lists: Uint8Array[]): number;
  stageUnion(isa: number, lists: Uint8Array[]): number;
  takeStagedIds(target: Uint32Array): void;

  // On the thread pool. No other code may be able to reach the arrays. `more` says that other chunks follow.

  /** Gives nothing if the values are out of order under delta. */
  encodeChunks(
    settings: Settings,
    values: ArrayBufferView,
    type: number,
    more: number,
  ): Promise<Buffer | undefined>;
  decodeChunks(
    settings: Settings,
    bytes: Uint8Array,
    target: ArrayBufferView,
    type: number,
    first: number,
    more: number,
  ): Promise<void>;
  copyBytes(source: Uint8Array, target: Uint8Array): Promise<void>;
}

export interface Addon {
  /** The functions throw `errorClass`. Each realm binds its own, though realms may share the addon. */
  bind(errorClass: new (code: never, message: string) => Error): Binding;
}
