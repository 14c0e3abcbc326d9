// The set operations beside roaring, whose bitmaps are run-optimised and in memory. Neither side reuses its output.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const { RoaringBitmap32: Roaring } = require('roaring');
const {
  difference,
  encodePostings,
  intersect,
  intersectionSize,
  PostingList,
  symmetricDifference,
  union,
} = require('..');
const { pairsOf, preparePairs } = require('./pairs');
const { timeInTurns } = require('./turns');

// roaring frees its results only between turns of the event loop, so this bounds their memory.
const MAX_PAIRS = 400;
const MANY = 100;
const LOOKUPS = 20_000;

/** @param {Uint32Array} docs */
function prepare(docs) {
  const bitmap = new Roaring(docs);
  bitmap.runOptimize();
  const bytes = encodePostings({ docs });
  return {
    list: new PostingList(bytes),
    bytes,
    bitmap,
    serialized: bitmap.serialize(false),
    last: docs.at(-1),
  };
}

/** Each is its name, its inputs, our call and roaring's. */
function operationsOn(pairs) {
  const sets = [...new Set(pairs.flat())];
  const groups = Array.from({ length: Math.floor(sets.length / MANY) }, (_, i) =>
    sets.slice(MANY * i, MANY * (i + 1)),
  );
  const lookups = Array.from({ length: LOOKUPS }, (_, i) => {
    const set = sets[(i * 7919) % sets.length];
    return { list: set.list, bitmap: set.bitmap, id: (Math.imul(i, 0x9e3779b1) >>> 0) % (set.last + 1) };
  });
  const theirs =
    (name) =>
    ([a, b]) =>
      Roaring[name](a.bitmap, b.bitmap).toUint32Array();
  return [
    ['intersect', pairs, ([a, b]) => intersect([a.list, b.list]), theirs('and')],
    ['union', pairs, ([a, b]) => union([a.list, b.list]), theirs('or')],
    ['difference', pairs, ([a, b]) => difference(a.list, b.list), theirs('andNot')],
    ['symmetricDifference', pairs, ([a, b]) => symmetricDifference(a.list, b.list), theirs('xor')],
    [
      `union of ${MANY}`,
      groups,
      (group) => union(group.map(({ list }) => list)),
      (group) => Roaring.orMany(group.map(({ bitmap }) => bitmap)).toUint32Array(),
    ],
    [
      'intersectionSize',
      pairs,
      ([a, b]) => intersectionSize([a.list, b.list]),
      ([a, b]) => a.bitmap.andCardinality(b.bitmap),
    ],
    ['has', lookups, ({ list, id }) => list.has(id), ({ bitmap, id }) => bitmap.has(id)],
    [
      'intersect, from bytes',
      pairs,
      (pair) => intersect(pair.map(({ bytes }) => new PostingList(bytes))),
      (pair) =>
        Roaring.and(...pair.map(({ serialized }) => Roaring.deserialize(serialized, false))).toUint32Array(),
    ],
  ].filter(([, inputs]) => inputs.length > 0);
}

/**
 * @param {Uint32Array[]} lists
 * @param {string | undefined} file
 */
async function measureSets(lists, file) {
  const hasPhrases = file?.endsWith('.docs') && fs.existsSync(file.replace(/docs$/, 'phrases'));
  const rows = [];
  for (const ending of hasPhrases ? ['.queries', '.phrases'] : ['.queries']) {
    const all = await pairsOf(lists, file, ending);
    const sample = all.filter((_, i) => i % Math.ceil(all.length / MAX_PAIRS) === 0);
    for (const [name, inputs, ...calls] of operationsOn(preparePairs(sample, prepare))) {
      for (const input of inputs) assert.deepStrictEqual(calls[0](input), calls[1](input), name);
      const [own, peer] = await timeInTurns(
        calls.map((call) => () => inputs.forEach((input) => call(input))),
      );
      rows.push({
        pairs: path.basename(file ?? '', '.docs') + (hasPhrases ? ending : ''),
        name,
        microseconds: Number(((1000 * own) / inputs.length).toFixed(2)),
        timesRoaring: Number((peer / own).toFixed(2)),
      });
    }
  }
  return rows;
}

module.exports = { measureSets };
