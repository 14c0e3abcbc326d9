import { compress, compressAsync, decompressAsync, LanepackError } from '../lib';
import { node } from './support/cli';
import { expectSame } from './support/expect';
import { makeList } from './support/lists';

const SLICE = 8 * 65_536;
const ids = makeList({ shape: 'geometric', length: 6 * SLICE + 5, width: 12, seed: 1 }, true);
const data = compress(ids);

const rejects = async (promise: Promise<unknown>, code: string, message: RegExp | string = '') => {
  await expect(promise).rejects.toBeInstanceOf(LanepackError);
  await expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
};

test.each([0, 1, 65_537, SLICE, SLICE + 1, ids.length])(
  '%i values give the bytes of the sync calls',
  async (length) => {
    const sorted = ids.subarray(0, length);
    const cases = [
      [sorted, {}, 'uint32'],
      [sorted.toReversed(), { codec: 'group-pfd', checksum: false }, 'uint32'],
      [Int32Array.from(sorted.subarray(0, SLICE + 1), (id) => id - 999), { delta: false }, 'int32'],
      [BigUint64Array.from(sorted.subarray(0, SLICE + 1), (id) => BigInt(id) << 20n), {}, 'uint64'],
    ] as const;
    for (const [values, options, type] of cases) {
      const bytes = await compressAsync(values, options);
      expectSame(bytes, compress(values, options));
      expectSame(await decompressAsync(bytes, { type }), values);
    }
  },
);

test.each([SLICE, 5 * SLICE + 9])('a descent at index %i is noticed', async (index) => {
  const values = ids.with(index, 7);
  expectSame(await compressAsync(values), compress(values));
  await rejects(compressAsync(values, { delta: true }), 'ERR_UNSORTED', `index ${index} is 7`);
});

test('into gets the values, and no more', async () => {
  const into = new Uint32Array(ids.length + 1).fill(9);
  const view = await decompressAsync(data, { into });
  expectSame(view, ids);
  expect([view.buffer === into.buffer, into.at(-1)]).toEqual([true, 9]);
});

test('bad arguments and damage reject', async () => {
  await rejects(compressAsync([-1]), 'ERR_INVALID_VALUE');
  await rejects(compressAsync([], { level: 1 } as never), 'ERR_INVALID_ARGUMENT', /signal/);
  await rejects(decompressAsync(data, { maxValues: 5 }), 'ERR_LIMIT');
  await rejects(decompressAsync(data, { type: 'int32' }), 'ERR_WRONG_TYPE');
  await rejects(decompressAsync(data, { into: new Uint32Array(5) }), 'ERR_TARGET_TOO_SMALL');
  const small = Buffer.alloc(64).fill(compress([1]));
  await rejects(
    decompressAsync(small.subarray(0, 8), { into: new Uint32Array(small.buffer) }),
    'ERR_INVALID_ARGUMENT',
    /overlap/,
  );
  for (const at of [0, 1, 3, 6, 9, 5000, data.length >> 1, data.length - 1]) {
    await expect(decompressAsync(data.with(at, data[at] ^ 1))).rejects.toBeInstanceOf(LanepackError);
    await expect(decompressAsync(data.subarray(0, at))).rejects.toBeInstanceOf(LanepackError);
  }
});

test('a signal aborts, before or during the work', async () => {
  await rejects(decompressAsync(data, { signal: AbortSignal.abort() }), 'ABORT_ERR');
  await rejects(compressAsync([], { signal: AbortSignal.abort() }), 'ABORT_ERR');
  const controller = new AbortController();
  const work = compressAsync(ids, { signal: controller.signal });
  controller.abort('enough');
  await expect(work).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
});

test('transferring an array meanwhile is an error', async () => {
  const transferring = (view: ArrayBufferView, work: Promise<unknown>) => {
    structuredClone(view, { transfer: [view.buffer] });
    return rejects(work, 'ERR_INVALID_ARGUMENT', /detached/);
  };
  const [values, bytes, into] = [ids.slice(), Uint8Array.from(data), ids.slice()];
  await transferring(values, compressAsync(values));
  await transferring(bytes, decompressAsync(bytes));
  await transferring(into, decompressAsync(data, { into }));
});

test('many workers load the addon at once, and may end in the middle of work', () => {
  const script = `
    const { Worker } = require('node:worker_threads');
    const work = \`
      const { compressAsync, decompressAsync } = require('lanepack');
      const values = new Uint32Array(2e6).map((_, i) => 3 * i);
      (async () => {
        for (;;) require('node:worker_threads').parentPort.postMessage((await decompressAsync(await compressAsync(values))).at(-1));
      })();\`;
    for (let i = 0; i < 8; i++) {
      const worker = new Worker(work, { eval: true });
      worker.once('message', (last) => setTimeout(() => worker.terminate().then(() => console.log(last)), 3 * i));
    }`;
  expect(node(['-e', script])).toMatchObject({ status: 0, stderr: '', stdout: '5999997\n'.repeat(8) });
});
