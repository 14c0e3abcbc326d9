import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { compress, exportIndex, importIndex, Index, IndexWriter, mergeIndexes } from '../lib';
import { lanepack, node, root, scratchFiles } from './support/cli';
import { writeIndex } from './support/documents';

const file = scratchFiles();
const documents = [{ id: 'a', contents: 'cat' }];
const catsIn = async (path: string | URL) => (await Index.open(path)).search('cat').length;

test('a relative path means the folder that was current at the call', async () => {
  for (const folder of ['here', 'there']) fs.mkdirSync(file(folder));
  const others = ['a.lpx', 'b.lpx', 'c.ciff', 'd.lpx'];
  for (const name of others) file(`there/${name}`, 'not mine');
  const script = `(async () => {
    const lanepack = require(process.argv[1]);
    const elsewhere = async (promise) => { process.chdir('../there'); await promise; process.chdir('../here'); };
    const writer = await lanepack.IndexWriter.create('a.lpx');
    await writer.add({ id: 'a', contents: 'cat' });
    await elsewhere(writer.close());
    await elsewhere(lanepack.mergeIndexes(['a.lpx'], 'b.lpx'));
    await elsewhere(lanepack.exportIndex('b.lpx', 'c.ciff'));
    await elsewhere(lanepack.importIndex('c.ciff', 'd.lpx'));
    await elsewhere(lanepack.Index.open('d.lpx'));
  })()`;
  expect(node(['-e', script, root], { cwd: file('here') })).toMatchObject({ status: 0, stderr: '' });
  expect(await catsIn(file('here/d.lpx'))).toBe(1);
  for (const name of others) expect(fs.readFileSync(file(`there/${name}`), 'utf8')).toBe('not mine');
});

test('paths may be file: URLs', async () => {
  const [a, b, c, d] = ['ü #1.lpx', 'b.lpx', 'c.docs', 'd.lpx'].map((name) => pathToFileURL(file(name)));
  const writer = await IndexWriter.create(a);
  await writer.add(documents[0]);
  await writer.close();
  await mergeIndexes([a], b);
  await exportIndex(b, c);
  await importIndex(c, d);
  expect([fs.existsSync(file('ü #1.lpx')), await catsIn(d)]).toEqual([true, 1]);
  await expect(Index.open(new URL('data:,a'))).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
});

describe.each<[string, (path: string) => unknown]>([
  ['the writer', (path) => writeIndex(path, documents)],
  ['the command line', (path) => lanepack(['decompress', '-f', '-o', path], { input: compress([1]) })],
])('%s', (name, write) => {
  test.each([0o664, 0o600, 0o2775])(
    'keeps the mode %d, and the owner, of a file that it replaces',
    async (mode) => {
      const path = file(`${name} ${mode}`, 'old');
      // Only root can give a file away.
      if (process.getuid?.() === 0) fs.chownSync(path, 1234, 5678);
      fs.chmodSync(path, mode);
      const before = fs.statSync(path);
      await write(path);
      expect(fs.statSync(path)).toMatchObject({ mode: before.mode, uid: before.uid, gid: before.gid });
      expect(fs.readFileSync(path, 'utf8')).not.toBe('old');
    },
  );

  test('follows links, whether their target is there or not', async () => {
    fs.mkdirSync(file(`${name}/deep/deeper`), { recursive: true });
    fs.symlinkSync('deep/deeper', file(`${name}/shortcut`));
    fs.symlinkSync('../target', file(`${name}/deep/deeper/second`));
    fs.symlinkSync('shortcut/second', file(`${name}/first`));
    for (let round = 0; round < 2; round++) {
      await write(file(`${name}/first`));
      expect(fs.lstatSync(file(`${name}/first`)).isSymbolicLink()).toBe(true);
      expect(fs.readdirSync(file(`${name}/deep`)).sort()).toEqual(['deeper', 'target']);
    }
  });
});

test('a circle of links is an error', async () => {
  fs.symlinkSync('circle', file('circle'));
  await expect(IndexWriter.create(file('circle'))).rejects.toThrow(/too many symbolic links/);
});

test('without overwrite, a file is safe even if it appears during the build', async () => {
  const writer = await IndexWriter.create(file('taken'), { overwrite: false });
  file('taken', 'mine');
  await expect(writer.close()).rejects.toThrow(/taken exists$/);
  await expect(IndexWriter.create(file('taken'), { overwrite: false })).rejects.toThrow(/taken exists$/);
  expect(fs.readFileSync(file('taken'), 'utf8')).toBe('mine');
});

test('using closes an index, and aborts a writer that was not closed', async () => {
  const path = file('used.lpx');
  {
    await using writer = await IndexWriter.create(path);
    await writer.add(documents[0]);
    await writer.close();
  }
  const left: (Index | IndexWriter)[] = [];
  {
    using first = await Index.open(path);
    await using second = await Index.open(path);
    using third = await IndexWriter.create(path);
    await using fourth = await IndexWriter.create(path);
    left.push(first, second, third, fourth);
  }
  for (const used of left) {
    const use = async () => (used instanceof Index ? used.search('cat') : used.close());
    await expect(use()).rejects.toMatchObject({ code: 'ERR_CLOSED' });
  }
  expect(await catsIn(path)).toBe(1);
});
