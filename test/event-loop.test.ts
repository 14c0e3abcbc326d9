// Each of these loops would starve the event loop for ever if lanepack did not give way. No test here reads a clock.
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  compress,
  compressAsync,
  createCompressStream,
  createDecompressStream,
  createPostingsEncoder,
  decompressAsync,
  Index,
  IndexWriter,
  mergeIndexes,
} from '../lib';
import { scratchFiles } from './support/cli';
import { bytesThrough } from './support/streams';

const file = scratchFiles();
const MAX_STEPS = 300_000;
const WANTED_TURNS = 3;

/** Counts until the event loop has turned a few times, and fails if it does not. */
function* untilTurned() {
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  for (let step = 0; step < MAX_STEPS && turns < WANTED_TURNS; step++) yield step;
  clearInterval(timer);
  expect(turns).toBeGreaterThanOrEqual(WANTED_TURNS);
}

const drain = () => new Writable({ objectMode: true, write: (_chunk, _encoding, done) => done() });
const ignore = () => undefined;

test('a loop over add, with good documents and with refused ones', async () => {
  const writer = await IndexWriter.create(file('a.lpx'));
  for (const id of untilTurned()) await writer.add({ id, contents: 'a few words' });
  for (const _ of untilTurned()) await writer.add({ id: 0, contents: 'twice' }).catch(ignore);
  for (const _ of untilTurned()) await writer.add(null as never).catch(ignore);
  await writer.close();
  for (const _ of untilTurned()) await writer.close();
});

test.each<[string, () => Promise<unknown>]>([
  ['compressAsync of nothing', () => compressAsync([])],
  ['a refused compressAsync', () => compressAsync([-1]).catch(ignore)],
  ['a refused decompressAsync', () => decompressAsync(Buffer.of(1)).catch(ignore)],
  ['a refused Index.open', () => Index.open('').catch(ignore)],
  ['a refused merge', () => mergeIndexes([''], '').catch(ignore)],
  ['short pipelines', () => pipeline([[1]], createCompressStream(), createDecompressStream(), drain())],
])('a loop over %s', async (_, call) => {
  for (const __ of untilTurned()) await call();
});

test.each([
  ['values', (i: number) => [i], createCompressStream],
  ['postings', (i: number) => ({ term: 'a', docs: [i] }), createPostingsEncoder],
])('a pipeline of %s in memory', async (_, chunkOf, create) => {
  function* chunks() {
    for (const i of untilTurned()) yield chunkOf(i);
  }
  await pipeline(Readable.from(chunks()), create(), drain());
});

test.each(['stream', 'container'] as const)(
  'one chunk of a %s that holds very many values',
  async (format) => {
    const zeros = new Uint32Array(2 ** 26);
    const bytes = format === 'stream' ? await bytesThrough([zeros], createCompressStream()) : compress(zeros);
    let count = 0;
    let countAtFirstTurn = 0;
    const stream = createDecompressStream({ format }).on('data', (values) => {
      if (count === 0) setImmediate(() => (countAtFirstTurn = count));
      count += values.length;
    });
    await pipeline([bytes], stream, drain());
    expect(count).toBe(zeros.length);
    expect(countAtFirstTurn).toBeGreaterThan(0);
    expect(countAtFirstTurn).toBeLessThan(count);
  },
);

test('tables that grow keep every id and term', async () => {
  const writer = await IndexWriter.create(file('grown.lpx'));
  for (let id = 0; id < 140_000; id++) await writer.add({ id, contents: `t${id}` });
  await expect(writer.add({ id: 5, contents: '' })).rejects.toMatchObject({ code: 'ERR_DUPLICATE_ID' });
  await writer.add({ id: 'last', contents: 't5' });
  await writer.close();
  const index = await Index.open(file('grown.lpx'));
  expect([index.termCount, index.search('t5 t139999').map(({ id }) => id)]).toEqual([
    140_000,
    ['139999', '5', 'last'],
  ]);
});
