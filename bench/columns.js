// Columns of 64-bit integers beside node:zlib: each NAME.i64 in the folder of the input, as little-endian values.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { compress, decompress } = require('..');
const { timeInTurns } = require('./turns');

// Short columns are repeated, so that a pass takes long enough to time.
const VALUES_A_PASS = 1e6;

/** @param {BigInt64Array} column */
function entrants(column) {
  const numbers = Float64Array.from(column, Number);
  const own = (name, values, type, options) => {
    const into = values.slice();
    return {
      name,
      values,
      encode: () => compress(values, options),
      decode: (data) => decompress(data, { type, into }),
    };
  };
  return [
    own('adaptive', column, 'int64', {}),
    own('adaptive, as numbers', numbers, 'number', {}),
    own('adaptive, version 1', column, 'int64', { version: 1 }),
    own('adaptive-compact', column, 'int64', { codec: 'adaptive-compact' }),
    own('cascade', column, 'int64', { codec: 'cascade' }),
    {
      name: 'node:zlib',
      values: Buffer.from(column.buffer),
      encode: () => zlib.deflateRawSync(column),
      decode: (data) => zlib.inflateRawSync(data),
    },
  ];
}

/** @param {string} file */
async function measureColumn(file) {
  const column = new BigInt64Array(new Uint8Array(fs.readFileSync(file)).buffer);
  const repeats = Math.ceil(VALUES_A_PASS / column.length);
  const repeated = (work) => () => {
    for (let i = 0; i < repeats; i++) work();
  };
  const rows = [];
  for (const { name, values, encode, decode } of entrants(column)) {
    const data = encode();
    assert.deepStrictEqual(decode(data), values, name);
    const times = await timeInTurns([repeated(encode), repeated(() => decode(data))], 5);
    const [encodeSpeed, decodeSpeed] = times.map((time) =>
      Math.round((repeats * column.length) / time / 1000),
    );
    const bitsPerInteger = Number(((8 * data.length) / column.length).toFixed(2));
    rows.push({ column: path.basename(file, '.i64'), name, bitsPerInteger, encodeSpeed, decodeSpeed });
  }
  return rows;
}

/**
 * @param {unknown} _lists
 * @param {string | undefined} input
 */
async function measureColumns(_lists, input) {
  const folder = path.dirname(input ?? '.');
  const rows = [];
  for (const name of fs.readdirSync(folder).sort())
    if (name.endsWith('.i64')) rows.push(...(await measureColumn(path.join(folder, name))));
  if (rows.length === 0) console.log('There is no NAME.i64 beside the input, so no column was measured.');
  return rows;
}

module.exports = { measureColumns };
