// These files pin the formats. To add one for a new codec, run with WRITE_GOLDEN=1; that never overwrites.
import fs from 'node:fs';
import path from 'node:path';
import {
  codecNames,
  compress,
  cpu,
  decompress,
  getCodec,
  inspect,
  createCompressStream,
  createDecompressStream,
  createPostingsDecoder,
  createPostingsEncoder,
  encodePostings,
  Index,
  PostingList,
} from '../lib';
import { scratchFiles } from './support/cli';
import { bruteForce, makeDocuments, writeIndex } from './support/documents';
import { expectSame } from './support/expect';
import { makeList, shapes } from './support/lists';
import { makePostings } from './support/postings';
import { bytesThrough, through } from './support/streams';

function golden(name: string, bytes: Buffer) {
  const file = path.join(__dirname, 'golden', name);
  if (process.env.WRITE_GOLDEN && !fs.existsSync(file)) fs.writeFileSync(file, bytes);
  return fs.readFileSync(file);
}

const scratch = scratchFiles();
const join = (lists: Uint32Array[]) => Uint32Array.from(lists.flatMap((list) => [...list]));
const counts = join(shapes.map((shape, seed) => makeList({ shape, seed, length: 131, width: 6 + seed })));
const ids = makeList({ shape: 'clustered', length: 300, width: 24, seed: 1 }, true);

test.each(codecNames)('%s', (name) => {
  for (const isa of cpu.supported) {
    const [plain, sorted] = [false, true].map((delta) => getCodec(name, { isa, delta }));
    const bytes = Buffer.concat([plain.encode(counts), sorted.encode(ids)]);
    const stored = golden(`${name}.bin`, bytes);
    expectSame(bytes, stored);
    const decoded = new Uint32Array(counts.length);
    expectSame(sorted.decode(stored.subarray(plain.decodeInto(stored, decoded)), ids.length), ids);
    expectSame(decoded, counts);
  }
});

test.each([
  ['ids', ids, { codec: 'group-simple' }],
  ['default', ids, {}],
  ['int32', Int32Array.from(counts.subarray(0, 200), (count) => 30 - count), {}],
  ['uint64', BigUint64Array.from(ids, (id) => BigInt(id) ** 3n), {}],
  ['int64', BigInt64Array.from(counts.subarray(0, 200), (count) => BigInt(count) - 2n ** 62n), {}],
  ['unchecked', ids.toReversed(), { codec: 'group-pfd', checksum: false }],
  ['chunks', new Uint32Array(66_000).fill(3), { codec: 'bp128' }],
] as const)('container of %s', (name, values, options) => {
  const stored = golden(`container-${name}.bin`, compress(values, options));
  expectSame(compress(values, options), stored);
  expectSame(decompress(stored, { type: inspect(stored).type }), values);
});

test.each([
  ['ids', makePostings(700, 9, 1, 1), {}],
  ['short', makePostings(5, 9, 2, 2), { codec: 'group-simple' }],
  ['positions', makePostings(300, 9, 3, 3), { codec: 'bp128', blockSize: 128 }],
] as const)('posting list of %s', (name, postings, options) => {
  const stored = golden(`postings-${name}.bin`, encodePostings(postings, options));
  expectSame(encodePostings(postings, options), stored);
  expect(new PostingList(stored).decode()).toEqual(postings);
});

test.each([
  ['values', [new Uint32Array(65_536).fill(3), ids], createCompressStream, createDecompressStream],
  [
    'postings',
    ['naïve', ''].map((term, i) => ({ term, ...makePostings(40, 9, 3 - i, i) })),
    createPostingsEncoder,
    createPostingsDecoder,
  ],
])('stream of %s', async (name, chunks, createWriter, createReader) => {
  const bytes = await bytesThrough(chunks, createWriter());
  const stored = golden(`stream-${name}.bin`, bytes);
  expectSame(bytes, stored);
  expect(await through([stored], createReader())).toEqual(chunks);
});

test('index', async () => {
  const documents = makeDocuments(600, 4);
  const bytes = fs.readFileSync(await writeIndex(scratch('new.lpx'), documents));
  const stored = golden('index.bin', bytes);
  expectSame(bytes, stored);
  const index = await Index.open(scratch('stored.lpx', stored));
  const ids = (hits: { id: string | number }[]) => hits.map(({ id }) => id);
  expect(ids(index.search('w0 w37'))).toEqual(ids(bruteForce(documents)(['w0', 'w37'])));
});
