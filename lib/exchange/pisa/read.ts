// A whole PISA collection: NAME.docs, .freqs and .sizes are sequences, and .terms and .documents have one name a
// line. All but the first two may be missing, and each may end in .gz.
import fs from 'node:fs';
import { allocate } from '../../addon/memory';
import { LanepackError } from '../../base/error';
import { pause } from '../../base/turns';
import { readDocs, readSequences } from '../../files/sequences';
import { readLines } from '../../files/text';
import type { Builder } from '../../search/build/builder';

type Open = (file: string) => AsyncIterable<Uint8Array>;
type Lengths = Uint32Array | (number | undefined)[];

// Without a .sizes file, no bytes stand behind the number of documents, and each of them costs memory.
const UNBACKED_DOCUMENTS = 2 ** 25;
const DOCUMENTS_A_POSTING = 64;
const POSTINGS_A_STEP = 1 << 16;

/** Without sizes, a document's length is the sum of its frequencies. */
async function addToLengths(lengths: Lengths, docs: Uint32Array, freqs: Uint32Array): Promise<void> {
  for (let i = 0; i < docs.length; i++) {
    const length = (lengths[docs[i]] ?? 0) + freqs[i];
    if (length >= 2 ** 32)
      throw new LanepackError('ERR_LIMIT', `the frequencies of document ${docs[i]} add up to 2^32 or more`);
    lengths[docs[i]] = length;
    if (i % POSTINGS_A_STEP === POSTINGS_A_STEP - 1) await pause();
  }
}

class Importer {
  readonly #docsFile: string;
  readonly #base: string;
  readonly #open: Open;
  readonly #encoding: string | undefined;
  /** What has to be closed, however the import ends. */
  readonly readers: AsyncGenerator[] = [];
  #documents = 0;
  #postings = 0;
  #lengths: Lengths = [];

  constructor(docsFile: string, open: Open, encoding: string | undefined) {
    this.#docsFile = docsFile;
    this.#base = docsFile.replace(/\.docs(\.gz)?$/i, '');
    this.#open = open;
    this.#encoding = encoding;
  }

  async addLists(builder: Builder): Promise<void> {
    const freqsFile = this.#find('.freqs') ?? `${this.#base}.freqs`;
    const freqs = this.#perItem(readSequences(this.#open(freqsFile), freqsFile), freqsFile, 'list');
    const terms = this.#names('.terms', 'list');
    const needsLengths = this.#find('.sizes') === undefined;
    const lists = readDocs(this.#open(this.#docsFile), this.#docsFile, (count) => {
      this.#documents = count;
      // A larger claim gets a sparse array, until the postings have backed it.
      if (needsLengths && count <= UNBACKED_DOCUMENTS) this.#lengths = allocate(Uint32Array, count);
    });

    let number = 0;
    for await (const docs of lists) {
      const own = await freqs.next();
      await builder.addList((await terms?.next()) ?? String(number++), docs, own);
      this.#postings += docs.length;
      if (needsLengths) await addToLengths(this.#lengths, docs, own);
    }
    await freqs.end();
    await terms?.end();
  }

  async addDocuments(builder: Builder): Promise<void> {
    await this.#readSizes();
    const ids = this.#names('.documents', 'document');
    for (let doc = 0; doc < this.#documents; doc++) {
      if (builder.isBehind) await builder.catchUp();
      builder.addRecord(doc, ids && (await ids.next()), this.#lengths[doc]);
    }
    await ids?.end();
  }

  async #readSizes(): Promise<void> {
    const file = this.#find('.sizes');
    if (file !== undefined) {
      for await (const sizes of readSequences(this.#open(file), file)) this.#lengths = sizes.slice();
      if (this.#lengths.length !== this.#documents) throw this.#mismatch(file, 'document');
    } else if (this.#documents > UNBACKED_DOCUMENTS + DOCUMENTS_A_POSTING * this.#postings) {
      throw new LanepackError(
        'ERR_LIMIT',
        `${this.#docsFile} claims ${this.#documents} documents, but has only ${this.#postings} postings; if that is right, put ${this.#base}.sizes beside it`,
      );
    }
  }

  #find(ending: string): string | undefined {
    return [this.#base + ending, `${this.#base}${ending}.gz`].find((file) => fs.existsSync(file));
  }

  #mismatch(file: string, what: string): LanepackError {
    return new LanepackError(
      'ERR_CORRUPT',
      `${file} does not have one entry for each ${what} of ${this.#docsFile}`,
    );
  }

  #perItem<Entry>(entries: AsyncGenerator<Entry>, file: string, what: string): PerItem<Entry> {
    this.readers.push(entries);
    return {
      next: async (): Promise<Entry> => {
        const entry = await entries.next();
        if (entry.done) throw this.#mismatch(file, what);
        return entry.value;
      },
      end: async (): Promise<void> => {
        // An editor may leave blank lines after the last name.
        for await (const extra of entries)
          if (typeof extra !== 'string' || extra.trim() !== '') throw this.#mismatch(file, what);
      },
    };
  }

  #names(ending: string, what: string): PerItem<string> | undefined {
    const file = this.#find(ending);
    if (file === undefined) return undefined;
    const batches = readLines(this.#open(file), file, { encoding: this.#encoding, strict: true });
    async function* names(): AsyncGenerator<string> {
      for await (const lines of batches) yield* lines;
    }
    return this.#perItem(names(), file, what);
  }
}

/** A file with one entry for each list, or for each document. Too few or too many are an error. */
interface PerItem<Entry> {
  next(): Promise<Entry>;
  end(): Promise<void>;
}

export async function importPisa(
  docsFile: string,
  open: Open,
  builder: Builder,
  encoding?: string,
): Promise<void> {
  const importer = new Importer(docsFile, open, encoding);
  try {
    await importer.addLists(builder);
    await importer.addDocuments(builder);
  } finally {
    for (const reader of importer.readers) await reader.return(undefined);
  }
}
