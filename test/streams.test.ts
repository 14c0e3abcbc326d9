import { once } from 'node:events';
import { Duplex, Readable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import {
  inspect,
  compress,
  createCompressStream,
  createDecompressStream,
  createPostingsDecoder,
  createPostingsEncoder,
  LanepackError,
} from '../lib';
import { expectError, expectSame } from './support/expect';
import { makeList, seeded } from './support/lists';
import { makePostings, postings } from './support/postings';
import { bytesThrough, through } from './support/streams';

function cut<Whole extends { length: number; subarray(from: number, to: number): unknown }>(
  whole: Whole,
  seed: number,
  most: number,
) {
  const random = seeded(seed);
  const chunks = [];
  for (let at = 0; at < whole.length;) chunks.push(whole.subarray(at, (at += random() % most)));
  return chunks;
}

const joined = (chunks: Uint32Array[]) =>
  new Uint32Array(Uint8Array.from(Buffer.concat(chunks.map((chunk) => new Uint8Array(chunk.buffer)))).buffer);

/** What came out, and the error that stopped it. */
async function failure(chunks: unknown[], transform: Transform) {
  const delivered: Uint32Array[] = [];
  const error = await pipeline(
    Readable.from(chunks),
    transform.on('data', (item) => delivered.push(item)),
  ).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LanepackError);
  return { delivered, code: error.code, message: error.message };
}

const ids = makeList({ shape: 'runs', length: 200_000, width: 8, seed: 1 }, true);

describe('values', () => {
  test('the bytes do not depend on the chunks, and come back however they are cut', async () => {
    const bytes = await bytesThrough([ids], createCompressStream());
    expect(bytes.length).toBeLessThan(compress(ids).length + 120);
    for (const most of [300, 70_000, 200_000]) {
      expectSame(await bytesThrough(cut(ids, most, most), createCompressStream()), bytes);
      expectSame(joined(await through(cut(bytes, most, most / 100), createDecompressStream())), ids);
    }
  });

  test.each([
    [[[1, 2], Uint8Array.of(3)], Uint32Array.of(1, 2, 3)],
    [[Int8Array.of(-1), [], Int32Array.of(5)], Int32Array.of(-1, 5)],
    [[BigUint64Array.of(2n ** 63n)], BigUint64Array.of(2n ** 63n)],
  ])('chunks %p keep their type', async (chunks, values) => {
    expect(
      await through(
        [await bytesThrough(chunks, createCompressStream({ codec: 'gvb' }))],
        createDecompressStream(),
      ),
    ).toStrictEqual([values]);
  });

  test('an empty stream is not a cut one', async () => {
    expect(await through([await bytesThrough([], createCompressStream())], createDecompressStream())).toEqual(
      [],
    );
    expect(await failure([], createDecompressStream())).toMatchObject({ code: 'ERR_TRUNCATED' });
  });

  test('a chunk may be reused once it has been written', async () => {
    const stream = createCompressStream();
    const bytes = stream.toArray();
    const chunk = new Uint32Array(2);
    for (const value of [1, 2]) await new Promise((resolve) => stream.write(chunk.fill(value), resolve));
    stream.end();
    expect(await through(await bytes, createDecompressStream())).toEqual([Uint32Array.of(1, 1, 2, 2)]);
  });

  test.each([
    [
      [
        [1, 2],
        [3, -4],
      ],
      {},
      'ERR_INVALID_VALUE',
      /index 3 is -4/,
    ],
    [[ids.subarray(0, 65_536), [7]], { delta: true }, 'ERR_UNSORTED', /index 65536 is 7/],
    [[ids, [7]], { delta: true }, 'ERR_UNSORTED', /index 200000 is 7/],
    [
      [[1], Int32Array.of(1)],
      {},
      'ERR_WRONG_TYPE',
      /uint32 values, but the chunk at index 1 is an Int32Array/,
    ],
    [[5], {}, 'ERR_INVALID_ARGUMENT', /got 5/],
  ])('bad input %# is an error that counts from the start', async (chunks, options, code, message) => {
    expect(await failure(chunks, createCompressStream(options))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('options are checked at once, and limits as the data comes', async () => {
    expectError(() => createCompressStream({ codec: 'zip' as never }), 'ERR_UNKNOWN_CODEC');
    expectError(() => createDecompressStream({ signal: 1 as never }), 'ERR_INVALID_ARGUMENT', /AbortSignal/);
    const bytes = await bytesThrough([[1, 2, 3]], createCompressStream());
    expect(await failure([bytes], createDecompressStream({ maxValues: 2 }))).toMatchObject({
      code: 'ERR_LIMIT',
    });
    expect(await failure([bytes], createDecompressStream({ type: 'int64' }))).toMatchObject({
      code: 'ERR_WRONG_TYPE',
    });
    expect((await failure([bytes], createPostingsDecoder())).message).toMatch('createDecompressStream');
  });
});

describe('damage', () => {
  const values = Uint32Array.from({ length: 2 * 65_536 + 9 }, (_, i) => i);

  async function expectFailure(bytes: Uint8Array, message = /byte \d+/) {
    const result = await failure([bytes], createDecompressStream());
    expect(result.message).toMatch(message);
    const delivered = joined(result.delivered);
    expectSame(delivered, values.subarray(0, delivered.length));
  }

  test('every cut and flip is an error with an offset, after correct values', async () => {
    const bytes = await bytesThrough([values], createCompressStream());
    for (let i = 0; i < bytes.length; i++) {
      await expectFailure(bytes.subarray(0, i), new RegExp(`cut short at byte ${i}:`));
      await expectFailure(bytes.with(i, bytes[i] ^ (1 << (i % 8))));
    }
    await expectFailure(
      Buffer.concat([bytes, bytes]),
      new RegExp(`after its end mark, at byte ${bytes.length}`),
    );
  });

  test('a slow reader gets every sound frame before the error', async () => {
    const bytes = await bytesThrough([values], createCompressStream());
    let count = 0;
    const read = async () => {
      for await (const some of Readable.from([bytes.subarray(0, -1)]).pipe(createDecompressStream())) {
        await turn();
        count += some.length;
      }
    };
    await expect(read()).rejects.toMatchObject({ code: 'ERR_TRUNCATED' });
    expect(count).toBe(values.length);
  });

  test('a chunk that is not bytes is an error of the stream', async () => {
    expect(await failure([[1, 2]], createDecompressStream())).toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
    expect(await failure(['text'], createPostingsDecoder())).toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
  });

  test('a missing, repeated or reordered frame is an error', async () => {
    const frames: Buffer[] = [];
    await pipeline(
      [values],
      createCompressStream().on('data', (frame) => frames.push(frame)),
    );
    for (const order of [
      [0, 2, 3],
      [0, 2, 1, 3],
      [0, 3],
    ]) {
      await expectFailure(
        Buffer.concat(order.map((i) => frames[i])),
        new RegExp(`frame 1 .* byte ${frames[0].length}, is missing or out of order`),
      );
    }
    await expectFailure(Buffer.concat([0, 1, 1, 2, 3].map((i) => frames[i])), /frame 2 .* frame 1 is there/);
  });
});

describe('as Node streams', () => {
  const zeros = new Uint32Array(100 * 65_536);

  test('one small chunk does not outrun a slow reader', async () => {
    const stream = createDecompressStream();
    stream.end(await bytesThrough([zeros], createCompressStream()));
    let count = 0;
    for await (const values of stream) {
      await turn();
      expect(stream.readableLength).toBeLessThanOrEqual(stream.readableHighWaterMark);
      count += values.length;
    }
    expect(count).toBe(zeros.length);
  });

  test('a full reader holds the writer back', async () => {
    const stream = createCompressStream();
    const noise = makeList({ shape: 'uniform', length: 65_536, width: 32, seed: 1 });
    let written = 0;
    while (written < 100 && stream.write(noise)) await turn(written++);
    expect(written).toBeLessThan(10);
    stream.resume();
    await once(stream, 'drain');
  });

  test('a signal aborts', async () => {
    const controller = new AbortController();
    const done = pipeline(
      [zeros],
      createCompressStream({ signal: controller.signal }),
      createDecompressStream().on('data', () => controller.abort()),
    );
    await expect(done).rejects.toMatchObject({ name: 'AbortError' });
  });

  test('they turn into web streams', async () => {
    const chunks = [];
    const web = (stream: Transform) => Duplex.toWeb(stream);
    const source = Readable.toWeb(Readable.from([ids]));
    for await (const chunk of source
      .pipeThrough(web(createCompressStream()))
      .pipeThrough(web(createDecompressStream())))
      chunks.push(chunk);
    expectSame(joined(chunks), ids);
  });
});

describe('postings', () => {
  test('records come back, however the bytes are cut', async () => {
    const records = fc.array(
      fc.tuple(fc.string({ unit: 'binary' }), postings(3000)).map(([term, list]) => ({ term, ...list })),
      { maxLength: 30, size: 'max' },
    );
    await fc.assert(
      fc.asyncProperty(records, fc.nat(), async (given, seed) => {
        const back = await through(
          cut(await bytesThrough(given, createPostingsEncoder()), seed, 5000),
          createPostingsDecoder(),
        );
        expect(JSON.stringify(back)).toBe(JSON.stringify(given));
      }),
      { numRuns: 15 },
    );
  });

  test('many lists share a frame, and a long one gets its own', async () => {
    const records = [
      ...Array.from({ length: 9000 }, (_, i) => ({ term: `\ufeff${i}`, docs: Uint32Array.of(i) })),
      { term: '', ...makePostings(100_000, 9, 3, 1) },
    ];
    const frames: Buffer[] = [];
    await pipeline(
      records,
      createPostingsEncoder({ codec: 'group-pfd' }).on('data', (frame) => frames.push(frame)),
    );
    expect(frames).toHaveLength(3);
    expect(JSON.stringify(await through(frames, createPostingsDecoder()))).toBe(JSON.stringify(records));
    expect(await failure(frames, createPostingsDecoder({ maxValues: 99_999 }))).toMatchObject({
      code: 'ERR_LIMIT',
    });
    expect(await failure([frames[0], frames[2]], createPostingsDecoder())).toMatchObject({
      code: 'ERR_CORRUPT',
    });
  });

  test.each([
    [{ term: 'b', docs: [2, 1] }, /record 1, for term 'b': .*index 1/],
    [{ docs: [1] }, /term of record 1/],
    [{ term: '\ud800', docs: [1] }, /well-formed/],
  ])('%j is an error that names the record', async (record, message) => {
    expect((await failure([{ term: 'a', docs: [] }, record], createPostingsEncoder())).message).toMatch(
      message,
    );
  });
});

describe('the format container', () => {
  const values = BigInt64Array.from({ length: 500_000 }, (_, i) => BigInt(Math.imul(i, 0x9e3779b1)) << 20n);
  const data = compress(values);
  const read = (bytes: Uint8Array, options = {}) =>
    through([bytes], createDecompressStream({ format: 'container', ...options }));

  test('reads the output of compress(), and tells its header first', async () => {
    const stream = createDecompressStream({ format: 'container' });
    const onHeader = jest.fn();
    const chunks = await through([data.subarray(0, 3), data.subarray(3)], stream.on('header', onHeader));
    expectSame(BigInt64Array.from(chunks.flatMap((chunk) => [...chunk])), values);
    expect(onHeader.mock.calls).toEqual([[{ ...inspect(data), byteLength: undefined }]]);
  });

  test('heeds type, maxValues and the checksum', async () => {
    await expect(read(data, { type: 'uint32' })).rejects.toMatchObject({ code: 'ERR_WRONG_TYPE' });
    await expect(read(data, { maxValues: 9 })).rejects.toMatchObject({ code: 'ERR_LIMIT' });
    await expect(read(data.with(-1, ~data[data.length - 1]))).rejects.toMatchObject({ code: 'ERR_CHECKSUM' });
  });
});
