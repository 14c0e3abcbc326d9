// compress and decompress beside npm's peers, one call a list, as an application would use them.
'use strict';
const assert = require('node:assert');
const zlib = require('node:zlib');
const fastint = require('fastintcompression');
const { RoaringBitmap32 } = require('roaring');
const { codecNames, compress, decompress } = require('..');
const { gapsOf, sumInPlace } = require('./lists');
const { timeInTurns } = require('./turns');

/** @param {Uint32Array} into */
function entrants(into) {
  return [
    ...codecNames.map((codec) => ({
      name: codec,
      peer: false,
      encode: (ids) => compress(ids, { codec }),
      decode: (data) => decompress(data, { into }),
    })),
    {
      name: 'roaring',
      peer: true,
      encode: (ids) => new RoaringBitmap32(ids).serialize(false),
      decode: (data) => RoaringBitmap32.deserialize(data, false).toUint32Array(),
    },
    {
      name: 'fastintcompression',
      peer: true,
      encode: (ids) => fastint.compress(gapsOf(ids)),
      decode: (data) => sumInPlace(fastint.uncompress(data)),
    },
    {
      name: 'node:zlib',
      peer: true,
      encode: (ids) => zlib.deflateRawSync(gapsOf(ids)),
      decode: (data) => {
        const { buffer, byteOffset, length } = zlib.inflateRawSync(data);
        return sumInPlace(new Uint32Array(buffer, byteOffset, length / 4));
      },
    },
  ];
}

/**
 * @param {Uint32Array[]} lists
 * @param {ReturnType<typeof entrants>} heat
 */
async function measureHeat(lists, heat) {
  const integers = lists.reduce((sum, list) => sum + list.length, 0);
  const all = heat.map((entrant) => {
    const encoded = lists.map((list) => entrant.encode(list));
    encoded.forEach((data, i) =>
      assert.deepStrictEqual(new Uint32Array(entrant.decode(data)), lists[i], entrant.name),
    );
    return { ...entrant, encoded };
  });
  const times = await timeInTurns(
    all.flatMap(({ encode, decode, encoded }) => [
      () => lists.forEach((list) => encode(list)),
      () => encoded.forEach((data) => decode(data)),
    ]),
  );
  return all.map(({ name, peer, encoded }, i) => ({
    name,
    peer,
    bitsPerInteger: Number(
      ((8 * encoded.reduce((sum, data) => sum + data.byteLength, 0)) / integers).toFixed(2),
    ),
    encodeSpeed: Math.round(integers / times[2 * i] / 1000),
    decodeSpeed: Math.round(integers / times[2 * i + 1] / 1000),
  }));
}

/** @param {Uint32Array[]} lists */
async function measureCalls(lists) {
  const all = entrants(new Uint32Array(lists.reduce((most, list) => Math.max(most, list.length), 0)));
  // The peers allocate, and so pay for collecting garbage. They run beside the default codec alone, because
  // the bytes of every other codec would fill the heap and slow them.
  const first = all.filter(({ name, peer }) => peer || name === 'adaptive');
  const rows = await measureHeat(lists, first);
  for (const entrant of all.filter((own) => !first.includes(own)))
    rows.push(...(await measureHeat(lists, [entrant])));
  return rows;
}

module.exports = { measureCalls };
