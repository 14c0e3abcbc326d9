// What a call costs: short lists one at a time against all at once, and plain arrays against typed ones.
'use strict';
const assert = require('node:assert');
const { compress, compressMany, decompress, decompressMany } = require('..');
const { loadCollection } = require('../dist/cli/bench/collection');
const { listsOf } = require('./lists');
const { timeInTurns } = require('./turns');

const SHORT = 128;

/**
 * @param {Uint32Array[]} long
 * @param {string | undefined} file
 */
async function measureBatches(long, file) {
  const lists = listsOf((await loadCollection(file, 1)).batches).filter((list) => list.length < SHORT);
  const offsets = new Uint32Array(lists.length + 1);
  lists.forEach((list, i) => (offsets[i + 1] = offsets[i] + list.length));
  const values = new Uint32Array(offsets[lists.length]);
  lists.forEach((list, i) => values.set(list, offsets[i]));

  const each = lists.map((list) => compress(list));
  const { data, byteOffsets } = compressMany(values, offsets);
  assert(data.equals(Buffer.concat(each)));
  assert.deepStrictEqual(decompressMany(data, byteOffsets), { values, offsets });
  const plain = long.map((list) => Array.from(list));

  const rows = [
    [
      'compressMany / compress',
      values.length,
      () => compressMany(values, offsets),
      () => lists.forEach((list) => compress(list)),
    ],
    [
      'decompressMany / decompress',
      values.length,
      () => decompressMany(data, byteOffsets),
      () => each.forEach((own) => decompress(own)),
    ],
    [
      'compress of number[] / of Uint32Array',
      long.reduce((sum, list) => sum + list.length, 0),
      () => plain.forEach((list) => compress(list)),
      () => long.forEach((list) => compress(list)),
    ],
  ];
  const results = [];
  for (const [name, count, ...passes] of rows) {
    const [own, baseline] = (await timeInTurns(passes, 15)).map(
      (milliseconds) => count / milliseconds / 1000,
    );
    results.push({
      name,
      speed: Math.round(own),
      baseline: Math.round(baseline),
      ratio: Number((own / baseline).toFixed(2)),
    });
  }
  return results;
}

module.exports = { measureBatches };
