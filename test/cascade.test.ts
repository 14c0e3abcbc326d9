import fc from 'fast-check';
import { Adaptive, Cascade, cpu } from '../lib';
import { attempt, expectError, expectSame, hex } from './support/expect';
import { makeList, ofWidth, recipes, seeded } from './support/lists';

const filled = (length: number, value: number, others: Record<number, number> = {}) =>
  Uint32Array.from({ length }, (_, i) => others[i] ?? value);
const bytes = (byte: string, count: number) => byte.repeat(count);

function expectDecodes(encoded: string, values: Uint32Array, delta = false) {
  for (const isa of cpu.supported) {
    const decoded = new Uint32Array(values.length);
    expect(new Cascade({ isa, delta }).decodeInto(hex(encoded), decoded)).toBe(hex(encoded).length);
    expectSame(decoded, values);
  }
}

test('a list of under 128 values has the bytes of adaptive', () =>
  fc.assert(
    fc.property(recipes(127), fc.boolean(), (recipe, delta) => {
      const values = makeList(recipe, delta);
      expectSame(new Cascade({ delta }).encode(values), new Adaptive({ delta }).encode(values));
    }),
  ));

test.each([
  ['a constant page is its flags', filled(4096, 1), false, '11'],
  ['a constant may be any', filled(4097, 300), false, '12 ac02 | 12 ac02'],
  ['ids start with the first, whole', Uint32Array.from({ length: 200 }, (_, i) => 300 + i), true, 'ac02 11'],
  [
    'a block with no exceptions',
    Uint32Array.from({ length: 128 }, (_, i) => i % 2),
    false,
    `00 01 ${bytes('aa', 16)}`,
  ],
  [
    'a rare exception has a sparse map',
    filled(512, 1, { 290: 7 }),
    false,
    '01 | 00 80 | 0400 | 0400 | 03 05',
  ],
])('%s', (_, values, delta, encoded) => {
  expect(new Cascade({ delta }).encode(values)).toEqual(hex(encoded));
  expectDecodes(encoded, values, delta);
});

describe('the decoder reads codings that the encoder may not choose', () => {
  const map = (first: string) => first + bytes('00', 15);
  test('a chain that ends in unary codes', () =>
    expectDecodes(`01 41 ${map('05')} ${map('01')} | 40 02 | c1 01 04`, filled(128, 1, { 0: 4, 2: 15 })));
  test('eight later levels', () =>
    expectDecodes(`00 40 ${map('01')} ${bytes('40 01', 7)} 00`, filled(128, 0, { 0: 8 })));
  test('the low halves come first from width 16', () =>
    expectDecodes(`04 11 ${bytes('3412', 128)} ${bytes('ff', 16)}`, filled(128, 0x11234)));
  test('set bits past the last value are exceptions of no value', () =>
    expectDecodes(`00 40 ${bytes('00', 16)} 81 | 04 75`, filled(129, 0, { 128: 6 })));
  test.each([
    ['narrow', '01', 1],
    ['narrow in its later levels', '05', 1],
    ['wide', '09', 0x20001],
  ])('a page that is %s wraps as it says', (_, flags, value) =>
    expectDecodes(`${flags} 41 ${map('01')} ${map('00')} | 41 01 01 | 0f fe7f`, filled(128, 1, { 0: value })),
  );
  test('only a narrow page wraps its own values', () => {
    const rest = `42 ${map('01')} ${bytes('00', 32)} | 0f ff3f`;
    expectDecodes(`01 ${rest}`, filled(128, 1));
    expectDecodes(`05 ${rest}`, filled(128, 1, { 0: 0x10001 }));
  });
  test('the zeros of a unary code count modulo 256', () =>
    expectDecodes(`00 40 ${bytes('ff', 16)} | c0 ${bytes('00', 32)} ${bytes('ff', 16)}`, filled(128, 1)));
});

test.each([
  ['an unknown flag', '20 00'],
  ['an unknown base', '03 00'],
  ['an unknown range', '0c 00'],
  ['a base over 32 bits', '12 ffffffff7f'],
  ['a wide block in a narrow page', '00 10'],
  ['a width over 32', '08 21'],
  ['a unary block', '00 c0'],
  ['a sparse level', `00 40 01${bytes('00', 15)} 80`],
  ['a wide level in a page with narrow highs', `04 40 01${bytes('00', 15)} 10`],
  ['nine later levels', `00 40 01${bytes('00', 15)} ${bytes('40 01', 8)} 00`],
  ['unary codes with no end', `00 40 01${bytes('00', 15)} c0 ${bytes('00', 32)} 01`],
])('%s is refused', (_, encoded) => {
  for (const isa of cpu.supported)
    expectError(() => new Cascade({ isa }).decode(hex(encoded + bytes('00', 600)), 128), 'ERR_CORRUPT');
});

/** Gaps with a long tail, up to `widest` bits, which take a page through every range and depth. */
function heavyTailed(length: number, widest: number, seed: number) {
  const random = seeded(seed);
  return Uint32Array.from({ length }, () =>
    ofWidth(random, Math.floor((widest + 1) * (random() / 2 ** 32) ** 3)),
  );
}

test('pages of every range have the same bytes everywhere, and every cut is noticed', () =>
  fc.assert(
    fc.property(fc.integer({ min: 128, max: 13_000 }), fc.nat(32), fc.nat(), (length, widest, seed) => {
      const values = heavyTailed(length, widest, seed);
      const encoded = new Cascade({ isa: 'scalar' }).encode(values);
      for (const isa of cpu.supported) {
        const codec = new Cascade({ isa });
        expectSame(codec.encode(values), encoded);
        expectSame(codec.decode(encoded, length), values);
        for (const cut of [1, 1 + (seed % encoded.length)])
          expect(attempt(() => codec.decode(encoded.subarray(0, -cut), length))?.code).toBe('ERR_TRUNCATED');
      }
    }),
  ));

test.each([65_534, 65_535, 65_536, 65_537, 65_538, 2 ** 32 - 1])(
  'an exception of %d is at the edge of a range',
  (value) => {
    for (const base of [0, 1]) {
      const values = filled(300, base, { 7: value, 299: value });
      expectDecodes(new Cascade().encode(values).toString('hex'), values);
    }
  },
);

test('it is smaller than adaptive on gaps with a long tail', () => {
  const values = heavyTailed(20_000, 14, 1);
  expect(new Cascade().encode(values).length).toBeLessThan(0.95 * new Adaptive().encode(values).length);
});
