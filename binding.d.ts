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

export interface BuilderHandle {
  readonly kind: unique symbol;
}

export interface IndexHandle {
  readonly kind: unique symbol;
}

export interface IndexFacts {
  version: number;
  codec: number;
  documents: number;
  terms: number;
  postings: number;
  totalLength: number;
  byteLength: number;
  listBytes: number;
  dictionaryBytes: number;
  lengthBytes: number;
  idBytes: number;
  checksumBytes: number;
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
  /** For a fresh array: asks for huge pages if it is large, and returns its height in the heap, or 0. */
  adviseFilling(bytes: Uint8Array): number;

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

  // native/search/index_builder.hpp. No call may be made on a builder while one of its promises is pending.

  createBuilder(settings: Settings): BuilderHandle;
  /** Returns 0 if the id is taken. */
  addDocument(builder: BuilderHandle, id: string | undefined, length: number): number;
  /** These two return the memory in use. The text is ASCII, or else tokens that each end in a NUL. */
  addText(builder: BuilderHandle, text: string, ascii: number): number;
  addList(builder: BuilderHandle, term: string, docs: Uint32Array, freqs: Uint32Array): number;
  addIndex(builder: BuilderHandle, fd: number, name: string): Promise<void>;
  writeSegment(builder: BuilderHandle, fd: number): Promise<void>;
  mergeSegments(builder: BuilderHandle, fd: number): Promise<void>;
  writeIndex(builder: BuilderHandle, fd: number): Promise<void>;
  closeBuilder(builder: BuilderHandle): void;

  openIndex(isa: number, fd: number, name: string): IndexHandle;
  describeIndex(index: IndexHandle): IndexFacts;
  verifyIndex(index: IndexHandle): void;
  /** `numbers` brings k1 and b, and takes each hit's document and score. Returns the hits' ids. */
  searchIndex(
    index: IndexHandle,
    terms: string[],
    algorithm: number,
    k: number,
    numbers: Float64Array,
  ): string[];
  /** Returns its position in the dictionary. */
  findTerm(index: IndexHandle, term: string): number | undefined;
  /** These two fill `field` with the number of postings, and with the length. */
  termAt(index: IndexHandle, ordinal: number, field: Uint32Array): string;
  documentAt(index: IndexHandle, doc: number, field: Uint32Array): string;
  readList(index: IndexHandle, ordinal: number, docs: Uint32Array, freqs: Uint32Array): void;
  closeIndex(index: IndexHandle): void;
}

export interface Addon {
  /** The functions throw `errorClass`. Each realm binds its own, though realms may share the addon. */
  bind(errorClass: new (code: never, message: string) => Error): Binding;
}
