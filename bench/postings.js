// intersect beside roaring and plain JavaScript, and what skips cost, at several block sizes.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const { RoaringBitmap32 } = require('roaring');
const { encodePostings, getCodec, intersect, PostingList } = require('..');
const { readDocs } = require('../dist/files/sequences');
const { timeInTurns } = require('./turns');

const BLOCK_SIZES = [128, 256, 512, 1024, 2048];

/**
 * Every pair of terms within a line of NAME.queries, with NAME.terms naming the lists of NAME.docs. Without
 * those files, pairs of the lists themselves.
 * @param {Uint32Array[]} lists
 * @param {string | undefined} file
 * @returns {Promise<Uint32Array[][]>}
 */
async function pairsOf(lists, file) {
  const [queries, terms] = ['.queries', '.terms'].map((ending) => file?.replace(/\.docs$/, ending));
  if (queries === file || !fs.existsSync(queries) || !fs.existsSync(terms)) {
    return Array.from({ length: 2000 }, (_, i) => [
      lists[i % lists.length],
      lists[(i * 7919 + 1) % lists.length],
    ]);
  }
  const linesOf = (name) => fs.readFileSync(name, 'utf8').trimEnd().split(/\r?\n/);
  const asked = linesOf(queries).map((query) => query.split(' '));
  const wanted = new Set(asked.flat());
  const names = linesOf(terms).values();
  const docs = new Map();
  for await (const ids of readDocs(fs.createReadStream(file), file)) {
    const name = names.next().value;
    if (wanted.has(name)) docs.set(name, ids.slice());
  }
  return asked.flatMap((words) => {
    const own = words.flatMap((word) => (docs.has(word) ? [docs.get(word)] : []));
    return own.flatMap((a, i) => own.slice(i + 1).map((b) => [a, b]));
  });
}

/** @param {PostingList[]} pair */
function decodeAndMerge(pair) {
  const [a, b] = [pair[0].decode().docs, pair[1].decode().docs];
  const both = new Uint32Array(Math.min(a.length, b.length));
  let count = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] < b[j]) i++;
    else if (a[i] > b[j]) j++;
    else both[count++] = (j++, a[i++]);
  }
  return both.subarray(0, count);
}

/**
 * @param {Uint32Array[]} lists
 * @param {string | undefined} file
 */
async function measurePostings(lists, file) {
  const pairs = await pairsOf(lists, file);
  const prepared = (prepare) => {
    const made = new Map([...new Set(pairs.flat())].map((docs) => [docs, prepare(docs)]));
    return pairs.map((pair) => pair.map((docs) => made.get(docs)));
  };
  const listsAt = (blockSize) => prepared((docs) => new PostingList(encodePostings({ docs }, { blockSize })));
  const sizeOf = (encode) => lists.reduce((sum, docs) => sum + encode(docs).length, 0);
  const codec = getCodec('adaptive', { delta: true });
  const raw = sizeOf((docs) => codec.encode(docs));

  const entrants = [
    {
      name: 'roaring',
      inputs: prepared((docs) => new RoaringBitmap32(docs)),
      run: ([a, b]) => RoaringBitmap32.and(a, b).toUint32Array(),
    },
    { name: 'decode and merge', inputs: listsAt(undefined), run: decodeAndMerge },
    ...BLOCK_SIZES.map((blockSize) => ({
      name: `intersect, blocks of ${blockSize}`,
      inputs: listsAt(blockSize),
      run: intersect,
      blockSize,
    })),
  ];
  const expected = entrants[0].inputs.map(entrants[0].run);
  for (const { name, inputs, run } of entrants)
    inputs.forEach((pair, i) => assert.deepStrictEqual(run(pair), expected[i], name));

  const times = await timeInTurns(
    entrants.map(
      ({ inputs, run }) =>
        () =>
          inputs.forEach((pair) => run(pair)),
    ),
    15,
  );
  return entrants.map(({ name, blockSize }, i) => ({
    name,
    microsecondsAPair: Number(((1000 * times[i]) / pairs.length).toFixed(2)),
    ...(blockSize && {
      percentOverRaw: Number(
        (100 * (sizeOf((docs) => encodePostings({ docs }, { blockSize })) / raw - 1)).toFixed(2),
      ),
    }),
  }));
}

module.exports = { measurePostings };
