import { notByConstructor, requireOptions, unexpected } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { LanepackError } from '../base/error';
import { Builder, requirePath, type BuilderOptions } from './builder';
import { defaultTokenize, isStorable, requireTokenizer, toTerms, type Tokenizer } from './tokenize';

export interface Document {
  /** Unique in the index. A number is stored as its decimal string. */
  id: string | number;
  contents: string;
}

export interface IndexWriterOptions extends BuilderOptions {
  /** Pass the same to `Index.open`. Default: lower-cased runs of Unicode letters, marks and digits. */
  tokenize?: Tokenizer | undefined;
}

/** A document that is ready for the builder. */
interface Prepared {
  id: string;
  text: string;
  ascii: boolean;
}

function prepare(document: Document, tokenize: Tokenizer | undefined): Prepared {
  if (typeof document !== 'object' || (document as unknown) === null)
    throw unexpected('document', '{ id, contents }', document);
  const { id, contents } = document;
  if (typeof id !== 'string' && !Number.isSafeInteger(id))
    throw unexpected('id', 'a string or a safe integer', id);
  if (typeof contents !== 'string') throw unexpected('contents', 'a string', contents);
  // C++ cuts ASCII text itself, several times as fast.
  if (!tokenize && Buffer.byteLength(contents) === contents.length)
    return { id: String(id), text: contents, ascii: true };

  const tokens = tokenize ? toTerms(tokenize(contents), 'the result of tokenize') : defaultTokenize(contents);
  const wrong = tokenize && tokens.find((token) => !isStorable(token));
  if (wrong !== undefined) throw unexpected('each token', 'well-formed text with no NUL', wrong);
  tokens.push('');
  return { id: String(id), text: tokens.join('\0'), ascii: false };
}

/** @internal */
export async function addDocument(builder: Builder, document: Document, tokenize?: Tokenizer): Promise<void> {
  await addPrepared(builder, prepare(document, tokenize));
}

async function addPrepared(builder: Builder, { id, text, ascii }: Prepared): Promise<void> {
  // First, so that a document whose add fails is not in the index.
  if (builder.full) await builder.flush();
  builder.addDocument(id);
  builder.addText(text, ascii);
}

/** Builds an index file. Documents are numbered from 0 in the order of the calls to `add`. */
export class IndexWriter {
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
  static async create(path: string, options: IndexWriterOptions = {}): Promise<IndexWriter> {
    requireOptions(options, ['codec', 'memoryLimit', 'tokenize']);
    requireTokenizer(options.tokenize);
    return new IndexWriter(await Builder.create(path, options), options.tokenize);
  }

  /** If it fails, the document is left out and the writer can go on. */
  async add(document: Document): Promise<void> {
    const prepared = prepare(document, this.#tokenize);
    await this.#inTurn(() => addPrepared(this.#builder, prepared));
  }

  /** Writes the file. If it fails, as on a full disk, nothing is lost and it can be called again. */
  close(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#builder.finish();
      this.#state = 'closed';
    }, 'closed');
  }

  /** Frees the writer without writing anything. */
  async abort(): Promise<void> {
    await (this.#queue = this.#queue.then(() => {
      this.#builder.discard();
      if (this.#state === 'open') this.#state = 'aborted';
    }));
  }

  #inTurn(step: () => Promise<void>, doneIf?: 'closed'): Promise<void> {
    const result = this.#queue.then(() => {
      if (this.#state === 'open') return step();
      if (this.#state === doneIf) return undefined;
      throw new LanepackError('ERR_CLOSED', `the writer is ${this.#state}`);
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

/** Joins indexes into one, whose documents are theirs in turn. `outputPath` may be one of them. */
export async function mergeIndexes(
  paths: readonly string[],
  outputPath: string,
  options: { codec?: CodecName | undefined } = {},
): Promise<void> {
  requireOptions(options, ['codec']);
  const files = toTerms(paths, 'paths');
  for (const file of files) requirePath(file, 'each of paths');
  const builder = await Builder.create(outputPath, options);
  try {
    for (const file of files) await builder.addIndex(file);
    await builder.finish();
  } finally {
    builder.discard();
  }
}
