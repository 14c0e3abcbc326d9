import fc from 'fast-check';
import { codecNames, compress, compressMany, decompress, decompressMany } from '../lib';
import { attempt, expectError, expectSame } from './support/expect';
import { makeList, recipes } from './support/lists';

function join(lists: Uint32Array[]) {
  const offsets = new Uint32Array(lists.length + 1);
  lists.forEach((list, i) => (offsets[i + 1] = offsets[i] + list.length));
  const values = new Uint32Array(offsets[lists.length]);
  lists.forEach((list, i) => values.set(list, offsets[i]));
  return { values, offsets };
}

const anyList = (maxLength: number) =>
  fc.tuple(recipes(maxLength), fc.boolean()).map(([recipe, sorted]) => makeList(recipe, sorted));
const shortLists = Array.from({ length: 600 }, (_, seed) =>
  makeList({ shape: 'clustered', length: seed % 40, width: 20, seed }, true),
);

test('each list has the bytes of compress, and all come back', () => {
  const options = fc.record({
    codec: fc.constantFrom(undefined, ...codecNames),
    delta: fc.constantFrom(undefined, false),
    checksum: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(fc.oneof(anyList(5), anyList(300)), { maxLength: 20 }), options, (lists, own) => {
      const { values, offsets } = join(lists);
      const { data, byteOffsets } = compressMany(values, offsets, own);
      expect(lists.map((_, i) => data.subarray(byteOffsets[i], byteOffsets[i + 1]))).toEqual(
        lists.map((list) => compress(list, own)),
      );
      expect(decompressMany(data, byteOffsets)).toEqual({ values, offsets });
    }),
  );
});

test('hundreds of lists, and one of several chunks', () => {
  const lists = [
    ...shortLists,
    makeList({ shape: 'mixed', length: 140_000, width: 9, seed: 1 }, true),
    ...shortLists,
  ];
  const { values, offsets } = join(lists);
  const { data, byteOffsets } = compressMany(values, offsets);
  expectSame(data, Buffer.concat(lists.map((list) => compress(list))));
  expectSame(decompressMany(data, byteOffsets).values, values);
});

test('offsets need not start at 0, and lists may differ in their options', () => {
  const { data } = compressMany([9, 9, 3, 4, 9], Uint32Array.of(2, 4));
  expect(decompress(data)).toEqual(Uint32Array.of(3, 4));
  const other = compress([7, 1], { codec: 'gvb', checksum: false });
  const all = Buffer.concat([Buffer.of(0), data, other, Buffer.of(0)]);
  expect(decompressMany(all, Uint32Array.of(1, 1 + data.length, all.length - 1))).toEqual({
    values: Uint32Array.of(3, 4, 7, 1),
    offsets: Uint32Array.of(0, 2, 4),
  });
});

test('other types of value', () => {
  const values = BigInt64Array.of(-5n, 2n ** 60n, 3n);
  const { data, byteOffsets } = compressMany(values, Uint32Array.of(0, 2, 3));
  expect(decompressMany(data, byteOffsets, { type: 'int64' }).values).toEqual(values);
  expectError(() => decompressMany(data, byteOffsets), 'ERR_WRONG_TYPE', /^list 0: .*int64/);
});

test('any damaged byte is an error that gives the number of its list', () => {
  const { values, offsets } = join(shortLists);
  const { data, byteOffsets } = compressMany(values, offsets);
  for (let at = 0, list = 0; at < data.length; at += 7) {
    while (byteOffsets[list + 1] <= at) list++;
    const damaged = data.with(at, data[at] ^ (1 << (at % 8)));
    expect(attempt(() => decompressMany(damaged, byteOffsets))?.message).toMatch(`list ${list}: `);
  }
});

test('wrong arguments name their cause', () => {
  const { data, byteOffsets } = compressMany([1, 2, 3], Uint32Array.of(0, 2, 3));
  expectError(
    () => compressMany([1, 3, 2], Uint32Array.of(0, 1, 3), { delta: true }),
    'ERR_UNSORTED',
    /^list 1: .*index 1 is 2/,
  );
  expectError(() => compressMany([1], Uint32Array.of(0, 2)), 'ERR_INVALID_ARGUMENT', 'offsets[1] is 2');
  expectError(() => compressMany([1], new Uint32Array(0)), 'ERR_INVALID_ARGUMENT', 'offsets is empty');
  expectError(() => decompressMany(data, new Uint32Array(0)), 'ERR_INVALID_ARGUMENT', 'byteOffsets is empty');
  expectError(
    () => decompressMany(data.subarray(1), Uint32Array.of(0, 99)),
    'ERR_INVALID_ARGUMENT',
    'byteOffsets[1] is 99',
  );
  expectError(() => decompressMany(data, byteOffsets, { maxValues: 2 }), 'ERR_LIMIT', /^list 1: .*3 values/);
});

test('a getter that compresses does not disturb the array that it belongs to', () => {
  const numbers = Object.defineProperty([1, 2, 3], 1, { get: () => compress([8, 8, 8]).length * 0 + 2 });
  expect(decompress(compress(numbers))).toEqual(Uint32Array.of(1, 2, 3));
});
