import {
  compress,
  compressAsync,
  compressMany,
  createCompressStream,
  createDecompressStream,
  decompress,
  decompressAsync,
  decompressMany,
  inspect,
} from '../lib';
import { expectError, expectSame } from './support/expect';
import { bytesThrough, through } from './support/streams';

const type = 'number';
const { MAX_SAFE_INTEGER: most } = Number;
const edges = [
  0,
  1,
  -1,
  2 ** 31,
  2 ** 32,
  2 ** 51 - 1,
  2 ** 51,
  -(2 ** 51),
  -(2 ** 51) - 1,
  2 ** 52 + 1,
  most,
  -most,
];

test.each(edges)('%i comes back, alone and among others', (value) => {
  for (const values of [[value], Array<number>(99).fill(7).with(50, value), [value, ...edges]]) {
    const data = compress(values, { type });
    expect(inspect(data)).toMatchObject({ version: 2, type });
    expectSame(data, compress(Float64Array.from(values)));
    expectSame(decompress(data, { type }), Float64Array.from(values));
  }
});

test.each([Int8Array, Uint32Array, Float32Array])('a %p is taken as numbers', (Class) => {
  expectSame(compress(Class.of(1, 9) as never, { type }), compress([1, 9], { type }));
});

test('-0 is 0', () => {
  expect(decompress(compress([-0], { type }), { type })[0]).toBe(0);
});

test.each([0.5, -1e-300, 2 ** 51 + 0.5, NaN, Infinity, -Infinity, most + 1, -most - 1, 1e300])(
  '%p is an error that names its index',
  async (wrong) => {
    const values = new Float64Array(600_000).with(599_000, wrong);
    const error = {
      code: 'ERR_INVALID_VALUE',
      message: expect.stringContaining(`index 599000 is ${wrong},`),
    };
    expectError(() => compress(values), error.code, `index 599000 is ${wrong},`);
    expectError(() => compress(values, { version: 1 }), error.code, 'index 599000');
    await expect(compressAsync(values)).rejects.toMatchObject(error);
    await expect(through([values], createCompressStream())).rejects.toMatchObject(error);
  },
);

test.each([['5'], [5n], [null], [undefined]])('%p is not taken for a number', (wrong) => {
  expectError(() => compress([1, wrong as never], { type }), 'ERR_INVALID_VALUE', 'index 1');
});

test('delta: true needs them in order', () => {
  expect(inspect(compress([-5, 9], { type, delta: true })).delta).toBe(true);
  expectError(() => compress([9, -5], { type, delta: true }), 'ERR_UNSORTED', 'index 1');
});

test('version 1 stores them as int64', () => {
  expectSame(compress(edges, { type, version: 1 }), compress(BigInt64Array.from(edges, BigInt)));
});

test.each([
  [Uint32Array.of(2 ** 32 - 1, 0)],
  [Int32Array.of(-(2 ** 31), 2 ** 31 - 1)],
  [BigUint64Array.of(BigInt(most), 0n)],
  [BigInt64Array.from(edges, BigInt)],
])('%p reads as numbers', async (values) => {
  const [data, numbers] = [compress(values), Float64Array.from([...values], Number)];
  expectSame(decompress(data, { type }), numbers);
  expectSame(await decompressAsync(data, { type }), numbers);
  const { data: batch, byteOffsets } = compressMany(values, Uint32Array.of(0, 1, values.length));
  expectSame(decompressMany(batch, byteOffsets, { type }).values, numbers);
  const stream = await bytesThrough([values], createCompressStream());
  expect(await through([stream], createDecompressStream({ type }))).toEqual([numbers]);
});

test.each([
  [BigUint64Array, 2n ** 53n],
  [BigUint64Array, 2n ** 64n - 1n],
  [BigInt64Array, -(2n ** 53n)],
  [BigInt64Array, 2n ** 63n - 1n],
  [BigInt64Array, -(2n ** 63n)],
])('in a %p, %p is not read as a number', async (Class, unsafe) => {
  const values = new Class(600_000).with(599_000, unsafe);
  const [data, message] = [compress(values), `index 599000 is ${unsafe},`];
  const error = { code: 'ERR_INVALID_VALUE', message: expect.stringContaining(message) };
  expectError(() => decompress(data, { type }), error.code, message);
  await expect(decompressAsync(data, { type })).rejects.toMatchObject(error);
  await expect(through([data], createDecompressStream({ type, format: 'container' }))).rejects.toMatchObject(
    error,
  );
  const stream = await bytesThrough([values], createCompressStream());
  await expect(through([stream], createDecompressStream({ type }))).rejects.toMatchObject(error);
  expect(decompress(data, { type, start: 599_001 })).toHaveLength(999);
});
