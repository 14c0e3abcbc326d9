import fc from 'fast-check';
import { Adaptive, AdaptiveCompact, compress, cpu, inspect } from '../lib';
import { expectError, expectSame, hex } from './support/expect';
import { makeList, recipes, seeded } from './support/lists';

const filled = (length: number, value: number, others: Record<number, number> = {}) =>
  Uint32Array.from({ length }, (_, i) => others[i] ?? value);
const range = (length: number, step = 1, first = 0) =>
  Uint32Array.from({ length }, (_, i) => first + i * step);

function expectDecodes(bytes: string, values: Uint32Array, delta = false) {
  for (const isa of cpu.supported) {
    const decoded = new Uint32Array(values.length);
    expect(new Adaptive({ isa, delta }).decodeInto(hex(bytes), decoded)).toBe(hex(bytes).length);
    expectSame(decoded, values);
  }
}

test('is the default of compress', () => expect(inspect(compress([1])).codec).toBe('adaptive'));

test.each([
  ['one value is a varint', Uint32Array.of(300), true, 'ac02'],
  ['frequencies of 1 take no bits', filled(16, 1), false, '20'],
  ['a short block at one width', Uint32Array.of(3, 0, 2), false, '8211'],
  ['a short block at two widths', Uint32Array.of(255, 256, 257, 258), true, '6810 ff'],
  ['consecutive ids from 0 are a run', range(641), true, '00 e5'],
  ['a constant sets the base', filled(512, 300), false, '23 ac02 e4'],
  ['a zero lowers the base', filled(24, 1, { 0: 0 }), false, '21 01 feffff'],
  ['ids start with the first, whole', range(24, 7, 300), true, 'ac02 23 07 e1'],
  ['a rare exception is listed', filled(128, 1, { 70: 7 }), false, '80 03 c6 05'],
])('%s', (_, values, delta, bytes) => {
  expect(new Adaptive({ delta }).encode(values)).toEqual(hex(bytes));
  expectDecodes(bytes, values, delta);
});

describe('the decoder reads codings that the encoders may not choose', () => {
  test('a bitmap of exceptions', () =>
    expectDecodes('41 02 050000 030000 0e', filled(20, 1, { 0: 8, 1: 2, 2: 9 })));
  test('a bitmap with no exceptions', () => expectDecodes('40 09 0000f0', filled(20, 1)));
  test('Rice codes', () => expectDecodes('c1 010000 fcff3f', filled(20, 1, { 0: 6 })));
  test('a bitmap of ids', () =>
    expectDecodes(`00 c0 ${'aa'.repeat(32)} e1 ${'aa'.repeat(32)}`, range(257, 2), true));
  test('breaks listed out of order, or twice', () =>
    expectDecodes(
      '00 80 08 05 02 85 0913',
      range(129).map((id) => id + (id > 5 ? 30 : id > 2 ? 10 : 0)),
      true,
    ));
  test('four levels', () => expectDecodes('80 41 82 c0 | 85 | 01 01 | 80 02 | 04', filled(20, 1, { 5: 33 })));
  test('the largest values of 16-bit lanes, and just past them', () => {
    expectDecodes(`8e 01 80 ${'ff'.repeat(224)} 01`, filled(128, 16384, { 0: 49152 }));
    expectDecodes(`8f 00 80 ${'ff'.repeat(240)}`, filled(128, 32768, { 0: 65536 }));
    expectDecodes(`10 ${'ff'.repeat(256)}`, filled(128, 65536));
  });
});

test.each([
  ['five levels', '80 80 80 80 00 80 80 80 80'],
  ['a list with no end', `80 00 ${'01'.repeat(16)} 81`],
  ['a unary part with no end', `c0 ${'00'.repeat(128)} ${'ff'.repeat(20)}`],
  ['a repeat past the end', 'e4'],
  ['an unknown command', '24 00'],
  ['a command in place of a level', '80 21 80'],
  ['a block of over 512 bytes', `60 00 ${'01'.repeat(600)}`],
])('%s is an error', (_, bytes) => {
  for (const isa of cpu.supported) {
    for (const delta of [false, true])
      expectError(
        () => new Adaptive({ isa, delta }).decode(hex(delta ? `00 ${bytes}` : bytes), 300),
        'ERR_CORRUPT',
      );
  }
});

test('either codec reads the bytes of the other', () => {
  fc.assert(
    fc.property(recipes(2000), fc.boolean(), (recipe, delta) => {
      const values = makeList(recipe, delta);
      const [fast, compact] = [new Adaptive({ delta }), new AdaptiveCompact({ delta })];
      expectSame(fast.decode(compact.encode(values), values.length), values);
      expectSame(compact.decode(fast.encode(values), values.length), values);
    }),
  );
});

describe('bits per id', () => {
  const bits = (codec: Adaptive, gap: () => number) => {
    let id = 0;
    return (8 * codec.encode(Uint32Array.from({ length: 50_000 }, () => (id += gap()))).length) / 50_000;
  };

  test.each([2, 10, 1000])('random ids, one in %i, are near their entropy', (mean) => {
    const random = seeded(mean);
    const gap = () => 1 + Math.floor(Math.log((random() + 1) / 2 ** 32) / Math.log(1 - 1 / mean));
    const entropy = Math.log2(mean) - (mean - 1) * Math.log2(1 - 1 / mean);
    expect(bits(new AdaptiveCompact({ delta: true }), gap)).toBeLessThan(entropy + 0.22);
    expect(bits(new Adaptive({ delta: true }), gap)).toBeLessThan(entropy + 0.75);
  });

  test('long runs cost their breaks', () => {
    const random = seeded(1);
    expect(bits(new Adaptive({ delta: true }), () => (random() % 500 === 0 ? 5000 : 1))).toBeLessThan(0.14);
  });
});
