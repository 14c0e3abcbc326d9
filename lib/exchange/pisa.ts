// A whole PISA collection: NAME.docs, .freqs and .sizes are sequences, and .terms and .documents have one name a
// line. All but the first two may be missing, and each may end in .gz.
import fs from 'node:fs';
import { describe } from '../base/arguments';
import { LanepackError } from '../base/error';
import { bytesOf } from '../addon/memory';
import type { Builder } from '../search/builder';
import type { IndexFile } from '../search/index-file';
import { readDocs, readSequences } from '../files/sequences';
import { readLines } from '../files/text';

type Open = (file: string) => AsyncIterable<Uint8Array>;

// Without a .sizes file, no bytes stand behind the number of documents, and each of them costs memory.
const UNBACKED_DOCUMENTS = 2 ** 25;
const DOCUMENTS_A_POSTING = 64;

async function* eachLine(bytes: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string> {
  for await (const lines of readLines(bytes, name)) yield* lines;
}

export async function importPisa(docsFile: string, open: Open, builder: Builder): Promise<void> {
  const base = docsFile.replace(/\.docs(\.gz)?$/i, '');
  const find = (ending: string): string | undefined =>
    [base + ending, `${base}${ending}.gz`].find((file) => fs.existsSync(file));
  const mismatch = (file: string | undefined, what: string): LanepackError =>
    new LanepackError('ERR_CORRUPT', `${file ?? ''} does not have one entry for each ${what} of ${docsFile}`);
  const [freqsFile = `${base}.freqs`, sizesFile, termsFile, idsFile] = [
    '.freqs',
    '.sizes',
    '.terms',
    '.documents',
  ].map(find);

  let documents = 0;
  let ordinal = 0;
  let postings = 0;
  // Without sizes, a document's length is the sum of its frequencies.
  let lengths: ArrayLike<number | undefined> = [];
  const freqs = readSequences(open(freqsFile), freqsFile);
  const terms = termsFile === undefined ? undefined : eachLine(open(termsFile), termsFile);
  for await (const docs of readDocs(open(docsFile), docsFile, (count) => (documents = count))) {
    const [own, term] = [await freqs.next(), await terms?.next()];
    if (own.done) throw mismatch(freqsFile, 'list');
    if (term?.done) throw mismatch(termsFile, 'list');
    if (builder.full) await builder.flush();
    builder.addList(term?.value ?? String(ordinal++), docs, own.value);
    postings += docs.length;
    const sums = lengths as (number | undefined)[];
    if (sizesFile === undefined) docs.forEach((doc, i) => (sums[doc] = (sums[doc] ?? 0) + own.value[i]));
  }
  if (!(await freqs.next()).done) throw mismatch(freqsFile, 'list');
  if (terms && !(await terms.next()).done) throw mismatch(termsFile, 'list');

  if (sizesFile !== undefined) {
    for await (const sizes of readSequences(open(sizesFile), sizesFile)) lengths = sizes.slice();
    if (lengths.length !== documents) throw mismatch(sizesFile, 'document');
  } else if (documents > UNBACKED_DOCUMENTS + DOCUMENTS_A_POSTING * postings) {
    throw new LanepackError(
      'ERR_LIMIT',
      `${docsFile} claims ${documents} documents, but has only ${postings} postings; if that is right, put ${base}.sizes beside it`,
    );
  }
  const ids = idsFile === undefined ? undefined : eachLine(open(idsFile), idsFile);
  for (let doc = 0; doc < documents; doc++) {
    const id = ids && (await ids.next());
    if (id?.done) throw mismatch(idsFile, 'document');
    builder.addDocument(id?.value, lengths[doc]);
  }
  if (ids && !(await ids.next()).done) throw mismatch(idsFile, 'document');
}

function* sequence(values: Uint32Array): Generator<Uint8Array> {
  yield bytesOf(Uint32Array.of(values.length));
  yield bytesOf(values);
}

function line(text: string): Uint8Array {
  if (/[\r\n]/.test(text))
    throw new LanepackError(
      'ERR_INVALID_VALUE',
      `PISA has one name a line, so it cannot hold ${describe(text)}`,
    );
  return Buffer.from(`${text}\n`);
}

/** The bytes of each file, by its ending. The names come first, since only they can fail. */
export function exportPisa(index: IndexFile): Record<string, () => Generator<Uint8Array>> {
  return {
    *'.documents'(): Generator<Uint8Array> {
      for (const { id } of index.documents()) yield line(id);
    },
    *'.terms'(): Generator<Uint8Array> {
      for (const { term } of index.lists()) yield line(term);
    },
    '.sizes': () => sequence(Uint32Array.from(index.documents(), ({ length }) => length)),
    *'.freqs'(): Generator<Uint8Array> {
      for (const { freqs } of index.lists()) yield* sequence(freqs);
    },
    *'.docs'(): Generator<Uint8Array> {
      yield* sequence(Uint32Array.of(index.facts.documents));
      for (const { docs } of index.lists()) yield* sequence(docs);
    },
  };
}
