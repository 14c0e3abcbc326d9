import { notByConstructor, requireOptions, unexpected } from '../base/arguments';
import { LanepackError } from '../base/error';
import { pause, turnIsOver, withPause } from '../base/turns';
import type { CodecName } from '../codecs/names';
import { toPath, type Path } from '../files/path';
import { Builder, BUILDER_OPTIONS, type BuilderOptions } from './builder';
import { prepare, type Document, type PreparedDocument } from './document';
import { requireTokenizer, type Tokenizer } from './tokenize';

export interface IndexWriterOptions extends BuilderOptions {
  /** Pass the same to `Index.open`. Default: lower-cased runs of Unicode letters, marks and digits. */
  tokenize?: Tokenizer | undefined;
}

async function addPrepared(builder: Builder, { id, slices }: PreparedDocument): Promise<void> {
  // First, so that a document whose add fails is not in the index.
  if (builder.isBehind) await builder.catchUp();
  builder.addDocument(id);
  for (const slice of slices) {
    builder.addText(slice);
    if (turnIsOver()) await pause();
  }
}

/**
 * Builds an index file. Documents are numbered from 0 in the order of the calls to `add`.
 *
 * @example
 * const writer = await IndexWriter.create('new.lpx');
 * await writer.add({ id: 'a', contents: 'The cat sat' });
 * await writer.close();
 */
export class IndexWriter implements Disposable, AsyncDisposable {
  readonly #builder: Builder;
  readonly #tokenize: Tokenizer | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #state: 'open' | 'closed' | 'aborted' = 'open';

  private constructor(builder: Builder, tokenize: Tokenizer | undefined) {
    if (!(builder instanceof Builder)) throw notByConstructor('IndexWriter.create(path)');
    this.#builder = builder;
    this.#tokenize = tokenize;
  }

  /** Whatever is at `path` stays as it is until `close` succeeds. */
  static create(path: Path, options: IndexWriterOptions = {}): Promise<IndexWriter> {
    return withPause(async () => {
      requireOptions(options, [...BUILDER_OPTIONS, 'tokenize']);
      const { tokenize } = options;
      requireTokenizer(tokenize);
      return new IndexWriter(await Builder.create(path, options), tokenize);
    });
  }

  /** If it fails, the document is left out and the writer can go on. */
  async add(document: Document): Promise<void> {
    try {
      const prepared = prepare(document, this.#tokenize);
      await this.#inOrder(() => addPrepared(this.#builder, prepared));
    } catch (error) {
      await pause();
      throw error;
    }
  }

  /** Writes the file. If it fails, as on a full disk, nothing is lost and it can be called again. */
  close(): Promise<void> {
    const finish = async (): Promise<void> => {
      await this.#builder.finish();
      this.#state = 'closed';
      await this.#builder.discard();
    };
    return withPause(() => this.#inOrder(finish, 'closed'));
  }

  /** Frees the writer without writing anything. */
  async abort(): Promise<void> {
    await (this.#queue = this.#queue.then(() => {
      if (this.#state === 'open') this.#state = 'aborted';
      return this.#builder.discard();
    }));
  }

  /** Aborts unless `close` has succeeded. The block may have ended in an error, and half an index must not replace a whole one. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.abort();
  }

  /** The same, without waiting. */
  [Symbol.dispose](): void {
    void this.abort();
  }

  #inOrder(step: () => Promise<void>, doneIf?: 'closed'): Promise<void> {
    const result = this.#queue.then(() => {
      if (this.#state === 'open') return step();
      if (this.#state === doneIf) return undefined;
      throw new LanepackError('ERR_CLOSED', `the writer is ${this.#state}`);
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

/**
 * Joins indexes into one, whose documents are theirs in turn. `outputPath` may be one of them.
 *
 * @example
 * await mergeIndexes(['pets.lpx', 'birds.lpx'], 'all.lpx');
 */
export function mergeIndexes(
  paths: readonly Path[],
  outputPath: Path,
  options: { codec?: CodecName | undefined } = {},
): Promise<void> {
  return withPause(async () => {
    requireOptions(options, ['codec']);
    if (typeof paths !== 'object' || !(Symbol.iterator in Object(paths)))
      throw unexpected('paths', 'an array of paths', paths);
    const files = Array.from(paths, (path) => toPath(path, 'each of paths'));
    await Builder.build(outputPath, options, async (builder) => {
      for (const file of files) await builder.addIndex(file);
    });
  });
}
