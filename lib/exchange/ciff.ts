// The Common Index File Format: a header, the posting lists, then the documents, each a Protocol Buffers
// message that follows its length.
import protobuf from 'protobufjs';
import { LanepackError, messageOf } from '../base/error';
import type { Builder } from '../search/builder';
import type { IndexFile } from '../search/index-file';
import { Collector } from '../base/collector';

const { root } = protobuf.parse(`
  syntax = "proto3";
  message Header {
    int32 version = 1; int32 num_postings_lists = 2; int32 num_docs = 3;
    int32 total_postings_lists = 4; int32 total_docs = 5; int64 total_terms_in_collection = 6;
    double average_doclength = 7; string description = 8;
  }
  message Posting { int32 docid = 1; int32 tf = 2; }
  message PostingsList { string term = 1; int64 df = 2; int64 cf = 3; repeated Posting postings = 4; }
  message DocRecord { int32 docid = 1; string collection_docid = 2; int32 doclength = 3; }`);

interface Messages {
  Header: { version: number; numPostingsLists: number; numDocs: number };
  PostingsList: { term: string; postings: { docid: number; tf: number }[] };
  DocRecord: { docid: number; collectionDocid: string; doclength: number };
}

const MAX_INT32 = 2 ** 31 - 1;

/** Each message is valid until the next is asked for. */
async function* splitMessages(source: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const bytes = new Collector();
  let length = 0;
  let scale = 1;
  for await (const chunk of source) {
    bytes.feed(chunk);
    // A scale of 0 says that the length is complete.
    for (let piece; (piece = bytes.take(scale > 0 ? 1 : length));) {
      if (scale === 0) {
        yield piece;
        [length, scale] = [0, 1];
      } else {
        length += (piece[0] & 0x7f) * scale;
        scale = piece[0] < 0x80 ? 0 : 128 * scale;
        if (length > MAX_INT32 || scale > 2 ** 28)
          throw new LanepackError(
            'ERR_CORRUPT',
            `${name} is not CIFF: the length before byte ${bytes.offset} is too large`,
          );
      }
    }
  }
  if (scale !== 1)
    throw new LanepackError(
      'ERR_TRUNCATED',
      `${name} is cut short, or is not CIFF: the message at byte ${bytes.offset} is incomplete`,
    );
}

export async function importCiff(
  source: AsyncIterable<Uint8Array>,
  name: string,
  builder: Builder,
): Promise<void> {
  const messages = splitMessages(source, name);
  let count = 0;
  const fault = (what: string): LanepackError =>
    new LanepackError('ERR_CORRUPT', `${name}, message ${count}: ${what}`);
  const next = async <Kind extends keyof Messages>(kind: Kind): Promise<Messages[Kind]> => {
    const message = await messages.next();
    count++;
    if (message.done)
      throw new LanepackError(
        'ERR_TRUNCATED',
        `${name} is cut short: message ${count}, a ${kind}, is missing`,
      );
    try {
      return root.lookupType(kind).decode(message.value) as unknown as Messages[Kind];
    } catch (error) {
      throw fault(`it is not a CIFF ${kind}: ${messageOf(error)}`);
    }
  };

  try {
    const { version, numPostingsLists, numDocs } = await next('Header');
    if (version !== 1) throw fault(`expected CIFF version 1, but got ${version}`);
    for (let i = 0; i < numPostingsLists; i++) {
      const { term, postings } = await next('PostingsList');
      const [docs, freqs] = [new Uint32Array(postings.length), new Uint32Array(postings.length)];
      let doc = 0;
      postings.forEach(({ docid: gap, tf }, k) => {
        if (gap < Math.min(k, 1) || tf < 1 || (doc += gap) >= numDocs)
          throw fault(`posting ${k} is out of order or out of range`);
        docs[k] = doc;
        freqs[k] = tf;
      });
      if (builder.full) await builder.flush();
      builder.addList(term, docs, freqs);
    }
    for (let doc = 0; doc < numDocs; doc++) {
      const { docid, collectionDocid, doclength } = await next('DocRecord');
      if (docid !== doc || doclength < 0)
        throw fault(`expected document ${doc}, but got ${docid}, of length ${doclength}`);
      builder.addDocument(collectionDocid || undefined, doclength);
    }
    if (!(await messages.next()).done) throw fault('more follows than the header says');
  } finally {
    await messages.return(undefined);
  }
}

export function* exportCiff(index: IndexFile): Generator<Uint8Array> {
  const encode = (kind: keyof Messages, fields: object): Uint8Array =>
    root.lookupType(kind).encodeDelimited(fields).finish();
  const int32 = (value: number): number => {
    if (value > MAX_INT32)
      throw new LanepackError(
        'ERR_LIMIT',
        `CIFF holds numbers up to ${MAX_INT32}, but the index has ${value}`,
      );
    return value;
  };
  // Protocol Buffers leave out what is zero.
  const unlessZero = (value: number): number | undefined => int32(value) || undefined;

  const { terms, documents, totalLength } = index.facts;
  yield encode('Header', {
    version: 1,
    numPostingsLists: unlessZero(terms),
    numDocs: unlessZero(documents),
    totalPostingsLists: unlessZero(terms),
    totalDocs: unlessZero(documents),
    totalTermsInCollection: totalLength,
    averageDoclength: totalLength / Math.max(documents, 1),
    description: 'Exported by lanepack',
  });
  for (const { term, docs, freqs } of index.lists()) {
    const postings = Array.from(docs, (doc, i) => ({
      docid: unlessZero(doc - (i > 0 ? docs[i - 1] : 0)),
      tf: int32(freqs[i]),
    }));
    yield encode('PostingsList', {
      term,
      df: docs.length,
      cf: freqs.reduce((sum, freq) => sum + freq, 0),
      postings,
    });
  }
  for (const { doc, id, length } of index.documents())
    yield encode('DocRecord', { docid: unlessZero(doc), collectionDocid: id, doclength: unlessZero(length) });
}
