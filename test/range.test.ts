import fc from 'fast-check';
import { compress, createCompressStream, createDecompressStream, decompress, decompressAsync } from '../lib';
import { expectError, expectSame } from './support/expect';
import { makeList } from './support/lists';
import { bytesThrough, through } from './support/streams';

const ids = makeList({ shape: 'geometric', length: 140_000, width: 6, seed: 1 }, true);
const columns = [
  ['uint32', ids],
  ['uint32', ids.toReversed()],
  ['int64', BigInt64Array.from(ids, BigInt)],
  ['number', Float64Array.from(ids, (id, i) => (i * i * 999 + id) * 10)],
] as const;
const places = fc.oneof(
  fc.constantFrom(undefined, 0, 1, 2, 65_535, 65_536, 65_537, 140_000, Infinity),
  fc.integer({ min: -150_000, max: 150_000 }),
);

test.each(columns)('a range of %s is that of slice', async (type, values) => {
  const data = compress(values);
  await fc.assert(
    fc.asyncProperty(places, places, async (start, end) => {
      const expected = values.slice(start, end);
      expectSame(decompress(data, { type, start, end }), expected);
      expectSame(await decompressAsync(data, { type, start, end }), expected);
      const into = new Float64Array(expected.length + 1).fill(-1);
      decompress(data, { type: 'number', start, end, into });
      expect(into.at(-1)).toBe(-1);
      if (type !== 'int64') expectSame(into.subarray(0, -1), new Float64Array(expected as Uint32Array));
    }),
    { numRuns: 60 },
  );
});

test.each(['stream', 'container'] as const)('a range of a %s', async (format) => {
  const bytes = format === 'stream' ? await bytesThrough([ids], createCompressStream()) : compress(ids);
  const parts = await through([bytes], createDecompressStream({ format, start: 131_070, end: 131_075 }));
  expect(parts.flatMap((part) => [...part])).toEqual([...ids.subarray(131_070, 131_075)]);
  expectError(() => createDecompressStream({ format, start: -1 }), 'ERR_INVALID_ARGUMENT', /start/);
});

test('chunks outside the range are not decoded, but the checksum covers them', () => {
  const spoil = (data: Buffer) => data.fill(0xff, 20, 9000);
  const data = spoil(compress(ids, { codec: 'varbyte', checksum: false }));
  expectError(() => decompress(data), 'ERR_CORRUPT');
  expectSame(decompress(data, { start: 65_536 }), ids.slice(65_536));
  expectError(() => decompress(spoil(compress(ids)), { start: 65_536 }), 'ERR_CHECKSUM');
});

test('a wrong range or too small a target is an error', () => {
  const data = compress(ids);
  for (const start of [0.5, NaN, '1'])
    expectError(() => decompress(data, { start: start as number }), 'ERR_INVALID_ARGUMENT', /start/);
  expectError(
    () => decompress(data, { end: 3, into: new Uint32Array(2) }),
    'ERR_TARGET_TOO_SMALL',
    /range holds 3/,
  );
});
