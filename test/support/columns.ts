// Columns that call for each transform, and for none.
import fc from 'fast-check';
import { seeded, type Random } from './lists';

export const COLUMN_TYPES = ['uint32', 'int32', 'uint64', 'int64', 'number'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** The values wrap into the type. */
export function columnOf(type: ColumnType, values: bigint[]) {
  if (type === 'uint64') return BigUint64Array.from(values);
  if (type === 'int64') return BigInt64Array.from(values);
  if (type === 'number') return Float64Array.from(values, (value) => Number(value % 2n ** 53n));
  return (type === 'int32' ? Int32Array : Uint32Array).from(values.map((value) => Number(value % 2n ** 32n)));
}

const bits = (random: Random, width: number) =>
  BigInt.asUintN(width, (BigInt(random()) << 32n) | BigInt(random()));
const EDGES = [0n, -1n, 2n ** 31n, 2n ** 32n, 2n ** 53n - 1n, 2n ** 63n, 2n ** 63n - 1n, 1_700_000_000_000n];

export const columnRecipes = (maxLength: number) =>
  fc.record({
    type: fc.constantFrom(...COLUMN_TYPES),
    length: fc.integer({ min: 0, max: maxLength }),
    sums: fc.integer({ min: 0, max: 2 }),
    first: fc.constantFrom(...EDGES),
    bias: fc.constantFrom(0n, 1000n, -7n, 2n ** 40n),
    scale: fc.constantFrom(1n, -1n, 2n, 3n, -60_000n, 2n ** 31n, 2n ** 33n + 1n, 2n ** 63n),
    width: fc.constantFrom(0, 1, 4, 11, 29, 31, 32, 33, 64),
    oddEvery: fc.constantFrom(2, 9, 100, 1e9),
    seed: fc.nat(),
  });

type Recipe = ReturnType<typeof columnRecipes> extends fc.Arbitrary<infer Value> ? Value : never;

export function makeColumn({ type, length, sums, first, bias, scale, width, oddEvery, seed }: Recipe) {
  const random = seeded(seed);
  let [value, slope] = [0n, 0n];
  const values = Array.from({ length }, () => {
    const term = bias + scale * bits(random, width);
    slope = sums === 2 ? slope + term : term;
    value = sums > 0 ? value + slope : slope;
    if (random() % oddEvery > 0) return first + value;
    return random() % 2 ? EDGES[random() % EDGES.length] : first + value + 1n;
  });
  return columnOf(type, values);
}
