import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { decompress, Index, IndexWriter, LanepackError, mergeIndexes } from '../lib';
import { cliPath, lanepack, scratchFiles } from './support/cli';
import { makeDocuments, writeIndex } from './support/documents';
import { expectError, expectSame } from './support/expect';
import { changedIndex, sectionOf } from './support/forge';

const file = scratchFiles();
const documents = makeDocuments(6000, 2);
let whole: Buffer;
beforeAll(async () => {
  whole = fs.readFileSync(await writeIndex(file('whole.lpx'), documents));
});

test('segments make the same file, and leave nothing behind', async () => {
  fs.mkdirSync(file('segments'));
  expectSame(fs.readFileSync(await writeIndex(file('segments/a'), documents, { memoryLimit: 1e5 })), whole);
  expect(fs.readdirSync(file('segments'))).toEqual(['a']);
});

test('a segment for each document', async () => {
  const some = documents.slice(0, 1700);
  expectSame(
    fs.readFileSync(await writeIndex(file('many.lpx'), some, { memoryLimit: 1 })),
    fs.readFileSync(await writeIndex(file('one.lpx'), some)),
  );
}, 30_000);

test('indexes that were built apart merge into the same file', async () => {
  const parts = [
    await writeIndex(file('1.lpx'), documents.slice(0, 100), { codec: 'gvb' }),
    await writeIndex(file('2.lpx'), []),
    await writeIndex(file('3.lpx'), documents.slice(100)),
  ];
  await mergeIndexes(parts, parts[0], { codec: 'adaptive' });
  expectSame(fs.readFileSync(parts[0]), whole);
  await expect(mergeIndexes(parts, file('4.lpx'))).rejects.toMatchObject({ code: 'ERR_DUPLICATE_ID' });
  expect(fs.existsSync(file('4.lpx'))).toBe(false);
});

test('a refused document is left out, and the writer goes on', async () => {
  const writer = await IndexWriter.create(file('refused.lpx'));
  await writer.add({ id: 1, contents: 'a' });
  await expect(writer.add({ id: '1', contents: 'b' })).rejects.toMatchObject({ code: 'ERR_DUPLICATE_ID' });
  await expect(writer.add({ id: 2 } as never)).rejects.toThrow('contents');
  await Promise.all([writer.add({ id: 2, contents: 'c' }), writer.close()]);
  await expect(writer.add({ id: 3, contents: 'd' })).rejects.toMatchObject({ code: 'ERR_CLOSED' });
  expect((await Index.open(file('refused.lpx'))).search('a b c')).toMatchObject([
    { doc: 0, id: '1' },
    { doc: 1, id: '2' },
  ]);
});

test('the old index stays whole after an abort or a failed write', async () => {
  fs.mkdirSync(file('kept'));
  const path = file('kept/a', whole);
  const writer = await IndexWriter.create(path);
  await writer.add(documents[0]);
  await writer.abort();
  const input = file('in.jsonl', documents.map((document) => JSON.stringify(document)).join('\n'));
  const command = [process.execPath, cliPath, 'index', input, '-f', '-o', path];
  expect(
    spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...command], { encoding: 'utf8' }),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/too large/i) as string,
  });
  expectSame(fs.readFileSync(path), whole);
  expect(fs.readdirSync(file('kept'))).toEqual(['a']);
});

test('damage gives an error, never a wrong hit', async () => {
  const answers = async (bytes: Buffer) => {
    const index = await Index.open(file('damaged.lpx', bytes));
    try {
      return JSON.stringify(['w0 w3', 'w77 w400', 'w9'].map((query) => index.search(query)));
    } finally {
      index.close();
    }
  };
  const right = await answers(whole);
  let errors = 0;
  for (let at = 0; at < whole.length; at += at < 8 || at > whole.length - 300 ? 1 : 251) {
    const bytes = Buffer.from(whole);
    bytes[at] ^= 1 << (at % 8);
    const result = await answers(bytes).catch((error: unknown) => error);
    if (result instanceof LanepackError) errors++;
    else expect(result).toBe(right);
  }
  expect(errors).toBeGreaterThan(200);
  for (const length of [0, 4, 50, whole.length - 1])
    await expect(answers(whole.subarray(0, length))).rejects.toBeInstanceOf(LanepackError);
});

test('terms out of order are refused, and not merged', async () => {
  const sound = fs.readFileSync(await writeIndex(file('two.lpx'), [{ id: 0, contents: 'x y' }]));
  const path = file(
    'disordered.lpx',
    changedIndex(sound, (body) => body.write('a', body.indexOf('y'))),
  );
  await expect(mergeIndexes([path], file('merged.lpx'))).rejects.toThrow('out of order');
  const index = await Index.open(path);
  expect(() => index.verify()).toThrow('out of order');
});

test('a close that fails can be tried again', async () => {
  fs.mkdirSync(file('moving'));
  const writer = await IndexWriter.create(file('moving/a'));
  for (const document of documents) await writer.add(document);
  fs.rmdirSync(file('moving'));
  await expect(writer.close()).rejects.toMatchObject({ code: 'ERR_FILE' });
  fs.mkdirSync(file('moving'));
  await writer.close();
  expectSame(fs.readFileSync(file('moving/a')), whole);
});

test('the wrong way in says which is right', () => {
  expectError(() => Reflect.construct(Index, ['a.lpx']), 'ERR_INVALID_ARGUMENT', 'Index.open');
  expectError(() => Reflect.construct(IndexWriter, ['a.lpx']), 'ERR_INVALID_ARGUMENT', 'IndexWriter.create');
  expectError(() => decompress(whole), 'ERR_CORRUPT', 'Index.open');
  expect(lanepack(['decompress', file('whole.lpx')]).stderr).toMatch('this is an index');
});

test('a folder or a pipe is no index', async () => {
  spawnSync('mkfifo', [file('pipe')]);
  for (const path of [file('.'), file('pipe')])
    await expect(Index.open(path)).rejects.toThrow('not a regular file');
});

test('a newer version says to upgrade, and a missing file is named', async () => {
  await expect(Index.open(file('newer.lpx', Buffer.from(whole).fill(3, 4, 5)))).rejects.toThrow(/upgrade/i);
  await expect(Index.open(file('absent.lpx'))).rejects.toThrow('absent.lpx');
  await expect(IndexWriter.create(file('absent/a.lpx'))).rejects.toMatchObject({ code: 'ERR_FILE' });
});

test('a section from a later release is passed over, unless it is required', async () => {
  const sound = fs.readFileSync(await writeIndex(file('small.lpx'), [{ id: 0, contents: 'x' }]));
  const withUnknown = (isRequired: number) =>
    file(
      'later.lpx',
      changedIndex(sound, (...parts) =>
        sectionOf(9, ...parts)
          .entry.fill(99, 0, 1)
          .fill(isRequired, 4, 5),
      ),
    );
  expect((await Index.open(withUnknown(0))).search('x')).toMatchObject([{ id: '0' }]);
  await expect(Index.open(withUnknown(1))).rejects.toMatchObject({ code: 'ERR_VERSION' });
});

describe('sections that do not agree', () => {
  const some = Array.from({ length: 40 }, (_, i) => ({ id: `d${i}`, contents: 'x '.repeat(120 + i) }));
  const changed = async (kind: number, change: (section: ReturnType<typeof sectionOf>) => void) => {
    const sound = fs.readFileSync(await writeIndex(file('sound.lpx'), some));
    return file(
      'changed.lpx',
      changedIndex(sound, (...parts) => change(sectionOf(kind, ...parts))),
    );
  };

  test.each([0, 1, 2, 4, 5, 6, 7, 8])('an index without kind %i is refused', async (kind) => {
    const path = await changed(kind, ({ entry }) => entry.fill(99, 0, 1).fill(0, 4, 5));
    await expect(Index.open(path)).rejects.toThrow('a section is missing');
  });

  test.each([4, 5, 6])('verify finds wrong lengths in kind %i', async (kind) => {
    const index = await Index.open(await changed(kind, ({ bytes }) => bytes.fill(1, 4, 5)));
    expectError(() => index.verify(), 'ERR_CORRUPT', 'lengths do not agree');
  });
});

test.each([false, true])(
  'any number of threads makes the same file, with positions %s',
  async (positions) => {
    const long = {
      id: 'long',
      contents: `${documents.map(({ contents }) => `${contents} é`).join(' ')} ${'x'.repeat(2e5)} `.repeat(4),
    };
    const all = [...documents.slice(0, 3000), long, ...documents.slice(3000)].map((own, i) => ({
      ...own,
      tags: [`t${i % 7}`],
    }));
    const build = async (options: object) =>
      fs.readFileSync(
        await writeIndex(file('threads.lpx'), all, { positions, analyzer: 'english', ...options }),
      );
    const first = await build({ threads: 1 });
    for (const options of [
      { threads: 2, memoryLimit: 1e6 },
      { threads: 5, memoryLimit: 2e5 },
    ])
      expectSame(await build(options), first);
  },
);

test('ids of any shape come back, and are known again after they have left memory', async () => {
  const piece = fc.constantFrom('', 'a', '0', '1', '8', '9', '00', '99', '10', 'é', '#', 'x'.repeat(20));
  const runs = fc.array(fc.tuple(piece, piece, fc.constantFrom(0, 7, 95, 998), fc.nat(40), fc.nat(4)), {
    maxLength: 8,
  });
  await fc.assert(
    fc.asyncProperty(runs, async (given) => {
      const all = given.flatMap(([a, b, from, length, width]) => [
        a + b,
        ...Array.from({ length }, (_, i) => a + String(from + i).padStart(width, '0')),
      ]);
      const ids = [...new Set(all)];
      const writer = await IndexWriter.create(file('ids.lpx'), { memoryLimit: 500 });
      const refused = await Promise.allSettled(
        [...all, ...ids].map((id) => writer.add({ id, contents: 'a' })),
      );
      await writer.close();
      expect(refused.filter(({ status }) => status === 'rejected')).toHaveLength(all.length);
      const index = await Index.open(file('ids.lpx'));
      expect(Array.from({ length: index.documentCount }, (_, doc) => index.idOf(doc))).toEqual(ids);
      index.close();
    }),
    { numRuns: 25 },
  );
}, 30_000);
