import type { BuilderHandle } from '../../binding';
import { selectedIsa } from '../addon/cpu';
import { native } from '../addon/native';
import { describe, requireBoolean, unexpected } from '../base/arguments';
import { LanepackError } from '../base/error';
import { pause, turnIsOver } from '../base/turns';
import type { CodecName } from '../codecs/names';
import { nativeCodec, packSettings } from '../codecs/settings';
import { toPath, type Path } from '../files/path';
import { withOpenFile } from '../files/read';
import { destinationOf, withScratchFile, writeWholeFile } from '../files/whole-file';
import type { Slice } from './document';
import { isStorable } from './tokenize';

export interface BuilderOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** The bytes of posting lists to hold before a segment is written. Default: 256 MiB. */
  memoryLimit?: number | undefined;
  /** Replace a file that is there. Default: true. */
  overwrite?: boolean | undefined;
}

/** @internal */
export const BUILDER_OPTIONS = ['codec', 'memoryLimit', 'overwrite'] as const;

// The postings in memory are numbered in 32 bits.
const MAX_MEMORY = 2 ** 35;
// A process may map only so many files.
const MAX_SEGMENTS = 1024;
// Adding this many postings takes about a millisecond.
const LONG_LIST = 1 << 17;

const crowded = new Uint32Array(1);

/** The native builder, with its files. No method may be called until the one before has settled. */
export class Builder {
  readonly path: string;
  readonly #limit: number;
  readonly #overwrite: boolean;
  readonly #handle: BuilderHandle;
  #memory = 0;
  #crowded = false;
  #segments = 0;

  private constructor(
    path: Path,
    { codec = 'adaptive', memoryLimit = 256 * 2 ** 20, overwrite = true }: BuilderOptions,
  ) {
    this.path = toPath(path, 'path');
    if (typeof memoryLimit !== 'number' || !(memoryLimit > 0))
      throw unexpected('memoryLimit', 'a positive number of bytes', memoryLimit);
    requireBoolean(overwrite, 'overwrite');
    this.#limit = Math.min(memoryLimit, MAX_MEMORY);
    this.#overwrite = overwrite;
    this.#handle = native.createBuilder(packSettings(nativeCodec(codec), selectedIsa, false, false));
  }

  /** Fails at once if the index could not be written. */
  static async create(path: Path, options: BuilderOptions): Promise<Builder> {
    const builder = new Builder(path, options);
    destinationOf(builder.path, builder.#overwrite);
    await withScratchFile(builder.path, () => Promise.resolve());
    return builder;
  }

  /** Writes the index that `fill` makes, and frees the builder whatever happens. */
  static async build(
    path: Path,
    options: BuilderOptions,
    fill: (builder: Builder) => Promise<void>,
  ): Promise<void> {
    const builder = await Builder.create(path, options);
    try {
      await fill(builder);
      await builder.finish();
    } finally {
      await builder.discard();
    }
  }

  /** Whether `catchUp` has to come before the next document or list. */
  get isBehind(): boolean {
    return this.#memory >= this.#limit || this.#crowded || turnIsOver();
  }

  /** Does the slow work that is due, off this thread, and lets the event loop turn. */
  async catchUp(): Promise<void> {
    if (this.#memory >= this.#limit) await this.#writeSegment();
    if (this.#crowded) await native.makeRoom(this.#handle);
    this.#crowded = false;
    await pause();
  }

  /** Without an id, a document's number serves. */
  addDocument(id: string | undefined, length = 0): void {
    if (id !== undefined && !isStorable(id)) throw unexpected('id', 'well-formed text with no NUL', id);
    if (!native.addDocument(this.#handle, id, length))
      throw new LanepackError('ERR_DUPLICATE_ID', `the id ${describe(id)} is repeated`);
    this.#weigh();
  }

  /** To the last document. */
  addText(slice: Slice): void {
    if ('tokens' in slice) native.addTokens(this.#handle, slice.tokens);
    else native.addAsciiText(this.#handle, slice.ascii, Number(slice.more));
    this.#weigh();
  }

  /** No other code may be able to reach the arrays. */
  async addList(term: string, docs: Uint32Array, freqs: Uint32Array): Promise<void> {
    if (this.isBehind) await this.catchUp();
    if (docs.length < LONG_LIST) native.addList(this.#handle, term, docs, freqs);
    else await native.addLongList(this.#handle, term, docs, freqs);
    this.#weigh();
  }

  addIndex(file: string): Promise<void> {
    return withOpenFile(file, (fd) => native.addIndex(this.#handle, fd, file));
  }

  /** If it fails, it may be tried again. */
  async finish(): Promise<void> {
    if (this.#segments > 0 && this.#memory > 0) await this.#writeSegment();
    await writeWholeFile(this.path, this.#overwrite, (fd) => native.writeIndex(this.#handle, fd));
  }

  discard(): Promise<void> {
    return native.closeBuilder(this.#handle);
  }

  #weigh(): void {
    this.#memory = native.weighBuilder(this.#handle, crowded);
    this.#crowded = crowded[0] === 1;
  }

  async #writeSegment(): Promise<void> {
    await withScratchFile(this.path, (fd) => native.writeSegment(this.#handle, fd));
    this.#weigh();
    if (++this.#segments < MAX_SEGMENTS) return;
    await withScratchFile(this.path, (fd) => native.mergeSegments(this.#handle, fd));
    this.#segments = 1;
  }
}
