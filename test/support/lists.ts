import fc from 'fast-check';

export type Random = () => number;

/** Xorshift32. Golden files depend on this exact sequence. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
}

export const ofWidth = (random: Random, width: number) => (width === 0 ? 0 : random() >>> (32 - width));

const SHAPES = {
  uniform: (random, width) => ofWidth(random, width),
  largest: (_, width) => 2 ** width - 1,
  positive: (random, width) => Math.max(1, ofWidth(random, width)),
  mixed: (random, width) => ofWidth(random, random() % (width + 1)),
  outliers: (random, width) => ofWidth(random, random() % 40 === 0 ? random() % 33 : width >> 2),
  geometric: (random, width) => Math.floor(-Math.log((random() + 1) / 2 ** 32) * 2 ** ((width >> 1) - 1)) + 1,
  runs: (random, width) => (random() % 50 === 0 ? ofWidth(random, width) : 1),
  clustered: (random, width) => 1 + ofWidth(random, [0, 0, 0, 0, 2, 2, width >> 2, width >> 1][random() % 8]),
  drifting: (random, width, i) => ofWidth(random, ((i >> 5) * 7) % (width + 1)),
} satisfies Record<string, (random: Random, width: number, index: number) => number>;

export type Shape = keyof typeof SHAPES;
export const shapes = Object.keys(SHAPES) as Shape[];

export interface Recipe {
  shape: Shape;
  length: number;
  width: number;
  seed: number;
}

/** With `sorted`, the values are running sums, which stop at 2^32 - 1. */
export function makeList({ shape, length, width, seed }: Recipe, sorted = false): Uint32Array {
  const random = seeded(seed);
  const values = new Uint32Array(length);
  for (let i = 0, total = 0; i < length; i++) {
    const value = SHAPES[shape](random, width, i);
    values[i] = sorted ? (total = Math.min(total + value, 2 ** 32 - 1)) : value;
  }
  return values;
}

export const recipes = (maxLength: number) =>
  fc.record({
    shape: fc.constantFrom(...shapes),
    length: fc.nat(maxLength),
    width: fc.nat(32),
    seed: fc.nat(),
  });
