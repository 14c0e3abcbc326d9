import fs from 'node:fs';
import type { BuilderHandle } from '../../binding';
import { describe, unexpected } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { selectedIsa } from '../addon/cpu';
import { LanepackError } from '../base/error';
import { fileError } from '../files/file-error';
import { withScratchFile, writeWholeFile } from '../files/whole-file';
import { native } from '../addon/native';
import { nativeCodec, packSettings } from '../codecs/settings';
import { isStorable } from './tokenize';

export interface BuilderOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** The bytes of posting lists to hold before a segment is written. Default: 256 MiB. */
  memoryLimit?: number | undefined;
}

// The postings in memory are numbered in 32 bits.
const MAX_MEMORY = 2 ** 35;
// A process may map only so many files.
const MAX_SEGMENTS = 1024;

export function requirePath(path: string, name: string): void {
  if (typeof path !== 'string' || path === '') throw unexpected(name, 'the path of a file', path);
}

export async function withOpenFile<Result>(
  file: string,
  use: (fd: number) => Result | Promise<Result>,
): Promise<Result> {
  try {
    // Opening a pipe would wait for its writer.
    const handle = await fs.promises.open(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    try {
      if (!(await handle.stat()).isFile())
        throw new LanepackError('ERR_FILE', `${file} is not a regular file`);
      return await use(handle.fd);
    } finally {
      await handle.close();
    }
  } catch (cause) {
    throw fileError('read', file, cause);
  }
}

/** The native builder, with its files. No method may be called until the one before has settled. */
export class Builder {
  readonly #path: string;
  readonly #limit: number;
  readonly #handle: BuilderHandle;
  #memory = 0;
  #segments = 0;

  private constructor(path: string, { codec = 'adaptive', memoryLimit = 256 * 2 ** 20 }: BuilderOptions) {
    requirePath(path, 'path');
    if (typeof memoryLimit !== 'number' || !(memoryLimit > 0))
      throw unexpected('memoryLimit', 'a positive number of bytes', memoryLimit);
    this.#path = path;
    this.#limit = Math.min(memoryLimit, MAX_MEMORY);
    this.#handle = native.createBuilder(packSettings(nativeCodec(codec), selectedIsa, false, false));
  }

  /** Fails at once if the index could not be written. */
  static async create(path: string, options: BuilderOptions): Promise<Builder> {
    const builder = new Builder(path, options);
    await withScratchFile(path, async () => {
      const present = await fs.promises.stat(path).catch(() => undefined);
      if (present && !present.isFile()) throw new Error('it is not a regular file');
    });
    return builder;
  }

  /** Whether `flush` is due. */
  get full(): boolean {
    return this.#memory >= this.#limit;
  }

  /** Without an id, a document's number serves. */
  addDocument(id: string | undefined, length = 0): void {
    if (id !== undefined && !isStorable(id)) throw unexpected('id', 'well-formed text with no NUL', id);
    if (!native.addDocument(this.#handle, id, length))
      throw new LanepackError('ERR_DUPLICATE_ID', `the id ${describe(id)} is repeated`);
  }

  /** To the last document. */
  addText(text: string, ascii: boolean): void {
    this.#memory = native.addText(this.#handle, text, Number(ascii));
  }

  addList(term: string, docs: Uint32Array, freqs: Uint32Array): void {
    this.#memory = native.addList(this.#handle, term, docs, freqs);
  }

  addIndex(file: string): Promise<void> {
    return withOpenFile(file, (fd) => native.addIndex(this.#handle, fd, file));
  }

  async flush(): Promise<void> {
    await withScratchFile(this.#path, (fd) => native.writeSegment(this.#handle, fd));
    this.#memory = 0;
    if (++this.#segments < MAX_SEGMENTS) return;
    await withScratchFile(this.#path, (fd) => native.mergeSegments(this.#handle, fd));
    this.#segments = 1;
  }

  /** If it fails, it may be tried again. */
  async finish(overwrite = true): Promise<void> {
    if (this.#segments > 0 && this.#memory > 0) await this.flush();
    await writeWholeFile(this.#path, overwrite, (fd) => native.writeIndex(this.#handle, fd));
    this.discard();
  }

  discard(): void {
    native.closeBuilder(this.#handle);
  }
}
