import { once } from 'node:events';
import vm from 'node:vm';
import { Worker } from 'node:worker_threads';
import { Codec, codecNames, compress, cpu, decompress, getCodec, GroupScheme, GroupSimple } from '../lib';
import { native } from '../lib/addon/native';
import { attempt, expectError, expectSame } from './support/expect';
import { makeList } from './support/lists';

const codec = new GroupSimple();
const values = makeList({ shape: 'mixed', length: 100, width: 12, seed: 1 });
const bytes = codec.encode(values);
const u32 = (...numbers: number[]) => Uint32Array.from(numbers);
const wrong = (value: unknown) => value as never;

describe('choosing a codec', () => {
  test('every native codec has a class of its name', () => {
    expect(codecNames).toEqual(native.codecs.map(({ name }) => name));
    expect(codecNames.map((name) => getCodec(name).name)).toEqual(codecNames);
    expect(getCodec('group-simple')).toBeInstanceOf(GroupSimple);
    expect(codec).toBeInstanceOf(Codec);
  });

  test('an undefined option is an absent one', () => {
    expect(getCodec('bp128', { delta: undefined, isa: undefined })).toMatchObject({
      delta: false,
      isa: cpu.selected,
    });
  });

  test('GroupScheme names its variant', () => {
    const scheme = new GroupScheme({
      granularity: 8,
      descriptor: 'incomplete-unary',
      delta: true,
      isa: 'scalar',
    });
    expect(scheme).toMatchObject({ name: 'group-scheme-8-iu', granularity: 8, delta: true, isa: 'scalar' });
  });

  test('what is unknown is an error that lists the choices', () => {
    expectError(
      () => getCodec(wrong('toString')),
      'ERR_UNKNOWN_CODEC',
      /'bp128', 'group-simple'.*got 'toString'/,
    );
    expectError(() => getCodec('bp128', { isa: wrong('mmx') }), 'ERR_UNSUPPORTED_ISA', /'scalar'.*got 'mmx'/);
    expectError(
      () => getCodec('bp128', wrong({ deltas: true })),
      'ERR_INVALID_ARGUMENT',
      /'deltas'.*delta, isa/,
    );
    expectError(() => getCodec('bp128', { delta: wrong('auto') }), 'ERR_INVALID_ARGUMENT', /true, false/);
    expectError(() => getCodec('bp128', wrong(null)), 'ERR_INVALID_ARGUMENT', /options to be an object/);
    expectError(
      () => new GroupScheme(wrong({ granularity: 1, descriptor: 'incomplete-unary' })),
      'ERR_INVALID_ARGUMENT',
      /4, 8, but got 1/,
    );
    expectError(() => new GroupScheme(wrong({ granularity: 1 })), 'ERR_INVALID_ARGUMENT', /'binary'/);
  });
});

describe('values that do not fit', () => {
  test.each([-1, 1.5, NaN, Infinity, 2 ** 32, '7', 7n, null, undefined])(
    '%p is named, with its index',
    (value) => {
      expectError(
        () => codec.encode(wrong([1, 2, value])),
        'ERR_INVALID_VALUE',
        new RegExp(`index 2 is '?${value}`),
      );
    },
  );

  test.each(codecNames)('%s finds a descent wherever it is', (name) => {
    for (const isa of cpu.supported) {
      const sorted = getCodec(name, { delta: true, isa });
      for (const index of [1, 3, 4, 15, 16, 17, 127, 128, 129, 1024, 4096, 4097, 4200, 4202]) {
        const ids = new Uint32Array(4203).fill(2 ** 31).fill(2 ** 31 - 1, index, index + 1);
        expectError(
          () => sorted.encode(ids),
          'ERR_UNSORTED',
          `index ${index} is 2147483647, after 2147483648`,
        );
      }
    }
  });

  test('other typed arrays are refused, not reinterpreted', () => {
    expectError(() => codec.encode(wrong(Float32Array.of(1))), 'ERR_INVALID_ARGUMENT', /got a Float32Array/);
    expectError(
      () => codec.decodeInto(bytes, wrong(new Uint8Array(100))),
      'ERR_INVALID_ARGUMENT',
      /target to be a Uint32Array/,
    );
    const fake = Object.defineProperty(new Uint8Array(100), Symbol.toStringTag, { value: 'Uint32Array' });
    expectError(
      () => codec.decodeInto(bytes, wrong(Object.setPrototypeOf(fake, Uint32Array.prototype))),
      'ERR_INVALID_ARGUMENT',
    );
  });
});

describe('counts and sizes', () => {
  test('a count is checked before anything is allocated', () => {
    expectError(() => codec.decode(bytes, 2 ** 28), 'ERR_TRUNCATED', /do not hold 268435456 values/);
    expectError(() => codec.decode(bytes, 2 ** 28 + 1), 'ERR_LIMIT');
    expectError(() => codec.maxEncodedSize(-1), 'ERR_INVALID_ARGUMENT', /count/);
    expectError(() => codec.encode(new Uint32Array(2 ** 28 + 1)), 'ERR_LIMIT', /268435457/);
  });

  test('a target needs room for the encoded bytes and no more', () => {
    expect(codec.encodeInto(values, Buffer.alloc(bytes.length))).toBe(bytes.length);
    const small = Buffer.alloc(bytes.length - 1);
    expectError(() => codec.encodeInto(values, small), 'ERR_TARGET_TOO_SMALL', `need ${bytes.length}`);
    expect(small).toEqual(Buffer.alloc(small.length));
    expectError(() => codec.encodeMany(values, u32(0, 100), small, u32(0, 0)), 'ERR_TARGET_TOO_SMALL');
  });

  test('offsets are checked', () => {
    const encode = (offsets: Uint32Array, byteOffsets = u32(0, 0, 0)) =>
      codec.encodeMany(values, offsets, Buffer.alloc(999), byteOffsets);
    expectError(() => encode(u32()), 'ERR_INVALID_ARGUMENT', /offsets is empty/);
    expectError(() => encode(u32(0, 9, 8)), 'ERR_INVALID_ARGUMENT', /offsets\[2\] is 8/);
    expectError(() => encode(u32(0, 101)), 'ERR_INVALID_ARGUMENT', /offsets\[1\] is 101/);
    expectError(() => encode(u32(0, 1), u32(0)), 'ERR_INVALID_ARGUMENT', /byteOffsets has 1/);

    const decode = (end: number, count: number) =>
      codec.decodeMany(
        Buffer.concat([bytes, Buffer.of(0)]),
        u32(0, end),
        new Uint32Array(100),
        u32(0, count),
      );
    expectError(() => decode(bytes.length + 2, 100), 'ERR_INVALID_ARGUMENT', /byteOffsets\[1\]/);
    expectError(() => decode(bytes.length, 101), 'ERR_INVALID_ARGUMENT', /offsets\[1\]/);
    expectError(() => decode(bytes.length - 1, 100), 'ERR_TRUNCATED', /list 0/);
    expectError(() => decode(bytes.length + 1, 100), 'ERR_CORRUPT', /1 bytes left over/);
  });
});

describe('buffers', () => {
  test('arrays of another realm work', () => {
    const foreign = vm.runInNewContext(
      '({ values: Uint32Array.from(values), bytes: Uint8Array.from(bytes) })',
      { values, bytes },
    );
    expect(codec.encode(foreign.values)).toEqual(bytes);
    expect(codec.decode(foreign.bytes, 100)).toEqual(values);
  });

  test('a detached buffer is an error, not an empty list', () => {
    const buffer = new ArrayBuffer(64);
    const [words, octets] = [new Uint32Array(buffer), new Uint8Array(buffer)];
    structuredClone(buffer, { transfer: [buffer] });
    for (const action of [
      () => codec.encode(words),
      () => codec.encode(octets),
      () => codec.encodeInto([], octets),
      () => codec.decode(octets, 0),
      () => codec.decodeInto(bytes, words),
      () => compress(words),
      () => decompress(compress([]), { into: words }),
    ]) {
      expectError(action, 'ERR_INVALID_ARGUMENT', /detached/);
    }
  });

  test('source and target may be neighbours, but may not overlap', () => {
    const buffer = new ArrayBuffer(1000);
    const words = new Uint32Array(buffer, 0, 10);
    expect(codec.encodeInto(words, new Uint8Array(buffer, 40))).toBeGreaterThan(0);
    const overlapping = new Uint8Array(buffer, 39);
    for (const action of [
      () => codec.encodeInto(words, overlapping),
      () => codec.decodeInto(overlapping, words),
      () => codec.encodeMany(values, words, Buffer.alloc(99), words),
      () => codec.decodeMany(bytes, u32(0, 0), words, words.subarray(8)),
      () => decompress(overlapping, { into: words }),
    ]) {
      expectError(action, 'ERR_INVALID_ARGUMENT', /overlap/);
    }
  });

  test('a buffer that another thread changes never leads outside the target', async () => {
    const shared = new Uint8Array(new SharedArrayBuffer(4096));
    const scribbler = new Worker(
      `const { workerData: bytes, parentPort } = require('node:worker_threads');
       parentPort.postMessage('ready');
       for (let i = 1; ; i = (i * 48271) % 2147483647) bytes[(i >> 8) % (i & 256 ? 4096 : 64)] = i;`,
      { eval: true, workerData: shared },
    );
    await once(scribbler, 'message');
    try {
      const list = makeList({ shape: 'outliers', length: 1000, width: 20, seed: 1 });
      const room = new Uint32Array(1200).fill(9);
      for (const racer of codecNames.flatMap((name) => cpu.supported.map((isa) => getCodec(name, { isa })))) {
        const encoded = racer.encode(list);
        for (let round = 0; round < 100; round++) {
          shared.set(encoded);
          attempt(() => racer.decodeInto(shared, room.subarray(0, 1000)));
          if (racer.encode(new Uint32Array(shared.buffer)).length > racer.maxEncodedSize(1024))
            throw new Error(racer.name);
        }
      }
      expectSame(room.subarray(1000), new Uint32Array(200).fill(9));
    } finally {
      await scribbler.terminate();
    }
  });
});
