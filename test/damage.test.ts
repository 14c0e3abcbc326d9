import fc from 'fast-check';
import { codecNames, compress, cpu, decompress, getCodec } from '../lib';
import { attempt, expectSame } from './support/expect';
import { makeList, type Recipe } from './support/lists';

const GUARD = 0xdeadbeef;
const MARGIN = 64;

const SAMPLES: Recipe[] = [
  { shape: 'mixed', length: 3, width: 32, seed: 1 },
  { shape: 'mixed', length: 37, width: 20, seed: 2 },
  { shape: 'outliers', length: 279, width: 8, seed: 3 },
];

function* flips(bytes: Buffer) {
  for (let i = 0; i < bytes.length; i++) {
    for (const mask of [1 << (i % 8), 0xff]) {
      const flipped = Buffer.from(bytes);
      flipped[i] ^= mask;
      yield flipped;
    }
  }
}

function* truncations(bytes: Buffer) {
  for (let length = 0; length < bytes.length; length++) yield bytes.subarray(0, length);
}

describe.each(codecNames)('%s', (name) => {
  const codecs = [false, true].map((delta) => cpu.supported.map((isa) => getCodec(name, { isa, delta })));

  /** Decodes between guards. The instruction sets must agree on the values, or all fail. */
  function decodes(bytes: Uint8Array, count: number, delta: boolean) {
    const guards = new Uint32Array(MARGIN).fill(GUARD);
    const results = codecs[Number(delta)].map((codec) => {
      const output = new Uint32Array(count + 2 * MARGIN).fill(GUARD);
      const error = attempt(() => codec.decodeInto(bytes, output.subarray(MARGIN, MARGIN + count)));
      expectSame(output.subarray(0, MARGIN), guards);
      expectSame(output.subarray(MARGIN + count), guards);
      return error ? new Uint32Array(0) : output;
    });
    for (const result of results) expectSame(result, results[0]);
    return results[0].length > 0;
  }

  test.each(SAMPLES)('every truncation of $length values is an error', (recipe) => {
    const bytes = getCodec(name).encode(makeList(recipe));
    expect([...truncations(bytes)].filter((cut) => decodes(cut, recipe.length, false))).toEqual([]);
  });

  test.each(SAMPLES)('every flip in $length values gives values or an error', (recipe) => {
    const delta = recipe.seed % 2 === 1;
    const bytes = getCodec(name, { delta }).encode(makeList(recipe, delta));
    for (const flipped of flips(bytes)) decodes(flipped, recipe.length, delta);
  });

  test('any bytes give values or an error', () => {
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 1500, size: 'max' }),
        fc.nat(255),
        fc.nat(700),
        fc.boolean(),
        (bytes, mask, count, delta) => {
          decodes(bytes, count, delta);
          decodes(
            bytes.map((byte) => byte & mask),
            count,
            delta,
          );
        },
      ),
    );
  });

  test('with a checksum, all damage is an error', () => {
    const data = compress(makeList(SAMPLES[1]), { codec: name });
    const damaged = [...flips(data), ...truncations(data), Buffer.concat([data, Buffer.of(0)])];
    for (let first = 0; first < 256; first++) {
      if (first !== data[0]) damaged.push(Buffer.of(first, ...data.subarray(1)));
    }
    const into = new Uint32Array(1000);
    expect(
      damaged.filter(
        (bytes) => !attempt(() => decompress(bytes)) || !attempt(() => decompress(bytes, { into })),
      ),
    ).toEqual([]);
  });

  test('without a checksum, a cut is an error and a flip stays inside the target', () => {
    const data = compress(makeList(SAMPLES[1]), { codec: name, checksum: false });
    expect([...truncations(data)].filter((bytes) => !attempt(() => decompress(bytes)))).toEqual([]);
    const room = new Uint32Array(2 * MARGIN).fill(GUARD);
    for (const bytes of flips(data)) attempt(() => decompress(bytes, { into: room.subarray(0, MARGIN) }));
    expectSame(room.subarray(MARGIN), new Uint32Array(MARGIN).fill(GUARD));
  });
});
