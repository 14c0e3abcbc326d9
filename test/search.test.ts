import fc from 'fast-check';
import { codecNames, cpu, Index, mergeIndexes, type Hit } from '../lib';
import { scratchFiles } from './support/cli';
import { bruteForce, makeDocuments, writeIndex } from './support/documents';
import { expectError } from './support/expect';

const file = scratchFiles();
// Enough for block-max to reach its largest batch, of 4,096, and to go through several.
const documents = makeDocuments(20_000, 1);
const expected = bruteForce(documents);
const algorithms = ['exhaustive', 'wand', 'maxscore', 'block-max'] as const;
const queries = fc.array(
  fc.oneof(fc.nat(3), fc.nat(20), fc.nat(520)).map((word) => `w${word}`),
  { maxLength: 6 },
);
let index: Index;
beforeAll(async () => {
  index = await Index.open(await writeIndex(file('all.lpx'), documents));
});

test('the hits are those of a brute-force scorer, by every algorithm', () => {
  const settings = fc.record({
    operator: fc.constantFrom('and' as const, 'or' as const),
    k: fc.constantFrom(0, 1, 10, 100, Infinity),
    k1: fc.constantFrom(1.2, 1.2, 0, 0.4, 30),
    b: fc.constantFrom(0.75, 0.75, 0, 0.3, 1),
  });
  const areSame = (a: Hit[], b: Hit[]) =>
    a.length === b.length &&
    a.every(({ doc, id, score }, i) => doc === b[i].doc && id === b[i].id && score === b[i].score);
  fc.assert(
    fc.property(queries, settings, (query, options) => {
      const all = expected(query, { ...options, k: Infinity });
      const scores = new Map(all.map(({ doc, score }) => [doc, score]));
      const [hits, ...others] = algorithms.map((algorithm) => index.search(query, { ...options, algorithm }));
      for (const other of others) expect(areSame(other, hits)).toBe(true);
      expect(hits.length).toBe(Math.min(all.length, options.k));
      // Rounding may order sums that are equal in theory, so ranks are compared by score.
      const wrong = hits.filter(
        ({ doc, id, score }, i) =>
          id !== `d${doc}` ||
          !(Math.abs(score - (scores.get(doc) ?? NaN)) < 1e-12 && Math.abs(score - all[i].score) < 1e-12) ||
          (i > 0 && score === hits[i - 1].score && doc <= hits[i - 1].doc),
      );
      expect(wrong).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

test('a query of very many terms gives the same hits by every algorithm', () => {
  const query = Array.from(index.terms('w1'), ({ term }) => term);
  const [hits, ...others] = algorithms.map((algorithm) => index.search(query, { algorithm }));
  expect(hits.map(({ doc }) => doc)).toEqual(expected(query).map(({ doc }) => doc));
  for (const other of others) expect(other).toEqual(hits);
});

test.each(['', 'w', 'w1', 'w51', 'w511', 'w5119', 'a', 'x', '\ud83d'])(
  'the terms that start with %j',
  (prefix) => {
    const counts = new Map<string, number>();
    for (const { contents } of documents)
      for (const word of new Set(contents.split(' ').filter(Boolean)))
        counts.set(word, (counts.get(word) ?? 0) + 1);
    const wanted = [...counts.keys()].filter((term) => term.startsWith(prefix)).sort();
    expect([...index.terms(prefix)]).toEqual(wanted.map((term) => ({ term, count: counts.get(term) })));
  },
);

test('an index gives its ids and its statistics', () => {
  expect([0, 19_999].map((doc) => index.idOf(doc))).toEqual(['d0', 'd19999']);
  for (const doc of [-1, 0.5, 20_000, 2 ** 32])
    expectError(() => index.idOf(doc), 'ERR_INVALID_ARGUMENT', 'below 20000');
  const stats = index.stats();
  expect(stats).toMatchObject({
    codec: 'adaptive',
    documents: 20_000,
    terms: index.termCount,
    totalLength: documents.flatMap(({ contents }) => contents.split(' ').filter(Boolean)).length,
    byteLength:
      stats.listBytes +
      stats.dictionaryBytes +
      stats.lengthBytes +
      stats.idBytes +
      stats.positionBytes +
      stats.checksumBytes,
  });
});

test.each(codecNames)('%s gives the same hits on every instruction set', async (codec) => {
  const path = file(`${codec}.lpx`);
  await mergeIndexes([file('all.lpx')], path, { codec });
  for (const isa of cpu.supported) {
    const other = await Index.open(path, { isa });
    expect(other.codec).toBe(codec);
    for (const query of fc.sample(queries, 10))
      for (const operator of ['and', 'or'] as const)
        expect(other.search(query, { operator })).toEqual(index.search(query, { operator }));
    other.close();
  }
});

test.each(algorithms)('ties go to the lower document number with %s', async (algorithm) => {
  const same = Array.from({ length: 700 }, (_, id) => ({ id, contents: id % 2 ? 'a b' : 'b a' }));
  const tied = await Index.open(await writeIndex(file('ties.lpx'), same));
  for (const operator of ['and', 'or'] as const)
    expect(tied.search('b a', { k: 3, algorithm, operator }).map(({ id }) => id)).toEqual(['0', '1', '2']);
});

test('a string is tokenized, and an array is taken as terms', async () => {
  const texts = ['Cafe\u0301, ПРИВЕТ 42', 'snake_case CAFÉ', 'plain-ASCII 42'];
  const path = await writeIndex(
    file('words.lpx'),
    texts.map((contents, id) => ({ id, contents })),
  );
  const words = await Index.open(path);
  const docs = (query: string | string[]) => words.search(query).map(({ doc }) => doc);
  expect(['café', 'привет!', 'Ascii', 'CASE', '42', '...'].map(docs)).toEqual([
    [0, 1],
    [0],
    [2],
    [1],
    [0, 2],
    [],
  ]);
  expect([['CAFÉ'], ['café']].map(docs)).toEqual([[], [0, 1]]);
});

test('a tokenizer of your own serves the writer and the reader', async () => {
  const tokenize = (text: string) => text.split('|');
  const path = await writeIndex(file('own.lpx'), [{ id: 'x', contents: 'New York|Oslo' }], { tokenize });
  expect((await Index.open(path, { tokenize })).search('New York')).toMatchObject([{ id: 'x' }]);
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation();
  const without = await Index.open(path);
  expect([without.search(['Oslo']).length, warn.mock.calls.length]).toEqual([1, 0]);
  expect([without.search('New York'), without.search('Oslo')]).toEqual([[], []]);
  expect(warn.mock.calls).toEqual([[expect.stringMatching('tokenize'), expect.anything()]]);
  warn.mockRestore();
});

test.each(['w0', 'w40', 'w500'])('the postings of %s', (term) => {
  const freqs = documents.map(({ contents }) => contents.split(' ').filter((word) => word === term).length);
  expect(index.postings(term)?.decode()).toEqual({
    docs: Uint32Array.from(freqs.flatMap((freq, doc) => (freq ? [doc] : []))),
    freqs: Uint32Array.from(freqs.filter(Boolean)),
  });
  expect(index.postings(`${term}x`)).toBeUndefined();
});

test('terms that share a long start are told apart', async () => {
  const terms = Array.from({ length: 400 }, (_, i) => 'x'.repeat(i % 40) + 'yé'[i % 2] + i);
  const path = await writeIndex(
    file('long.lpx'),
    terms.map((contents) => ({ id: contents, contents })),
  );
  const long = await Index.open(path);
  expect(terms.flatMap((term) => long.search([term, `${term}z`]).map(({ id }) => id))).toEqual(terms);
});

test('an empty index has no hits', async () => {
  const empty = await Index.open(await writeIndex(file('empty.lpx'), []));
  expect([empty.documentCount, empty.termCount, empty.search('a')]).toEqual([0, 0, []]);
});

test.each([
  [{ operator: 'not' }, "'and', 'or'"],
  [{ algorithm: 'quick' }, 'maxscore'],
  [{ k: -1 }, 'k '],
  [{ b: 2 }, '0 to 1'],
  [{ top: 3 }, 'algorithm'],
])('the options %j are refused', (options, message) => {
  expectError(() => index.search('w1', options as never), 'ERR_INVALID_ARGUMENT', message);
});

test('use after close is an error', async () => {
  const closed = await Index.open(file('all.lpx'));
  const list = closed.postings('w1');
  closed.close();
  closed.close();
  expectError(() => closed.search('w1'), 'ERR_CLOSED');
  for (const use of [
    () => closed.postings('w1'),
    () => closed.terms(),
    () => closed.idOf(0),
    () => closed.verify(),
  ])
    expectError(use, 'ERR_CLOSED');
  expect(list?.decode()).toEqual(index.postings('w1')?.decode());
});
