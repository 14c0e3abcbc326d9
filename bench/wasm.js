// node bench/wasm.js NAME.docs: WebAssembly beside the native addon, in one process. It needs NAME.queries too.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const fastint = require('fastintcompression');
const native = require('..');
const { loadCollection } = require('../dist/cli/bench/collection');
const { encodeBatches } = require('../dist/cli/bench/measure');
const { gapsOf, listsOf, sumInPlace } = require('./lists');
const { timeInTurns } = require('./turns');

const MIN_LENGTH = 128;

/** A second copy of the library, since each has one back end. */
function loadOnWasm() {
  for (const file of Object.keys(require.cache)) delete require.cache[file];
  process.env.LANEPACK_ISA = 'wasm';
  return require('..');
}

/** `passes` are WebAssembly's and the other's, and each goes through `count` things. */
async function compare(work, beside, count, passes) {
  const [own, other] = await timeInTurns(passes, 5);
  const rateOf = (milliseconds) => Number(((1000 * count) / milliseconds).toPrecision(3));
  return {
    work,
    beside,
    perSecond: rateOf(own),
    other: rateOf(other),
    ratio: Number((other / own).toFixed(2)),
  };
}

async function* measureCodecs(wasm, { batches, integers }) {
  const longest = batches.reduce((most, { values }) => Math.max(most, values.length), 0);
  const [target, room] = [new Uint32Array(longest), new Uint8Array(5 * longest + 65536)];
  const isa = native.cpu.supported.includes('ssse3') ? 'ssse3' : native.cpu.selected;
  for (const name of ['adaptive', 'cascade']) {
    const codecs = [wasm.getCodec(name, { delta: true }), native.getCodec(name, { delta: true, isa })];
    const [{ encoded }, expected] = codecs.map((codec) => encodeBatches(codec, batches));
    assert.deepStrictEqual(encoded, expected.encoded);
    const decode = (codec) => () =>
      encoded.forEach(({ bytes, byteOffsets, offsets }) =>
        codec.decodeMany(bytes, byteOffsets, target, offsets),
      );
    const encode = (codec) => () =>
      batches.forEach(({ values, offsets }, i) =>
        codec.encodeMany(values, offsets, room, encoded[i].byteOffsets),
      );
    yield compare(`${name}: decode`, isa, integers, codecs.map(decode));
    yield compare(`${name}: encode`, isa, integers, codecs.map(encode));
  }

  const lists = listsOf(batches);
  const theirs = lists.map((ids) => fastint.compress(gapsOf(ids)));
  const peer = () => theirs.forEach((data) => sumInPlace(fastint.uncompress(data)));
  const ours = lists.map((ids) => wasm.compress(ids));
  for (const [work, options] of [
    ['decompress', {}],
    ['decompress, into', { into: target }],
  ])
    yield compare(work, 'fastintcompression', integers, [
      () => ours.forEach((data) => wasm.decompress(data, options)),
      peer,
    ]);
}

async function* measureSearch(wasm, file) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lanepack-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  await native.importIndex(file, path.join(folder, 'index'));
  const indexes = await Promise.all(
    [wasm, native].map(({ Index }) => Index.open(path.join(folder, 'index'))),
  );
  const queries = fs
    .readFileSync(file.replace(/docs$/, 'queries'), 'utf8')
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(' '));
  for (const operator of ['and', 'or']) {
    const passes = indexes.map((index) => () => queries.map((query) => index.search(query, { operator })));
    assert.deepStrictEqual(...passes.map((pass) => pass()));
    yield compare(`top 10, ${operator}`, native.cpu.selected, queries.length, passes);
  }
}

async function main([file]) {
  if (!file?.endsWith('.docs')) throw new Error('pass NAME.docs');
  assert.strictEqual(native.cpu.backend, 'native');
  const wasm = loadOnWasm();
  const rows = [];
  for await (const row of measureCodecs(wasm, await loadCollection(file, MIN_LENGTH))) rows.push(row);
  for await (const row of measureSearch(wasm, file)) rows.push(row);
  console.table(rows);
}

main(process.argv.slice(2));
