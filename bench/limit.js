// How far decoding is from its limit: filling the same output with memset.
'use strict';
const { cpu, getCodec } = require('..');
const { encodeBatches } = require('../dist/cli/bench/measure');
const { timeInTurns } = require('./turns');

/** @param {{ values: Uint32Array, offsets: Uint32Array }[]} batches */
async function measureLimit(batches) {
  const total = batches.reduce((sum, { values }) => sum + values.length, 0);
  const target = new Uint32Array(batches.reduce((most, { values }) => Math.max(most, values.length), 0));

  const targetBytes = new Uint8Array(target.buffer);
  const passes = { memset: () => batches.forEach(({ values }) => targetBytes.fill(1, 0, values.byteLength)) };
  for (const name of ['adaptive', 'cascade']) {
    const { encoded } = encodeBatches(getCodec(name, { delta: true }), batches);
    for (const isa of cpu.supported.toReversed()) {
      const codec = getCodec(name, { delta: true, isa });
      passes[`${name} on ${isa}`] = () =>
        encoded.forEach(({ bytes, byteOffsets, offsets }) =>
          codec.decodeMany(bytes, byteOffsets, target, offsets),
        );
    }
  }
  const times = await timeInTurns(Object.values(passes), 15);
  return Object.keys(passes).map((name, i) => ({
    name,
    speed: Math.round(total / times[i] / 1000),
    timesAsLong: Number((times[i] / times[0]).toFixed(1)),
  }));
}

module.exports = { measureLimit };
