import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { compress, createPostingsEncoder } from '../lib';
import { cliPath, lanepack, scratchFiles } from './support/cli';
import { makeList } from './support/lists';
import { bytesThrough } from './support/streams';

const file = scratchFiles();
const shell = (script: string) =>
  spawnSync('sh', ['-c', script.replaceAll('lanepack ', `"${process.execPath}" "${cliPath}" `)], {
    encoding: 'utf8',
    maxBuffer: 1e8,
  });

function emptyFolder(name: string) {
  fs.mkdirSync(file(name));
  return { output: file(`${name}/out`), contents: () => fs.readdirSync(file(name)) };
}

const noise = makeList({ shape: 'uniform', length: 500_000, width: 32, seed: 1 });

test('text goes through a pipe and back', () => {
  expect(
    shell('printf "id\\n-5\\n7\\n" | lanepack compress --type int64 | lanepack decompress'),
  ).toMatchObject({
    stdout: '-5\n7\n',
    stderr: "lanepack: skipped line 1 of stdin as a heading: 'id'\n",
  });
});

test('raw integers go through files and back', () => {
  expect(
    lanepack(['compress', file('a.raw', noise), '--format', 'raw', '--codec', 'gvb', '-o', file('a.lp')])
      .status,
  ).toBe(0);
  expect(JSON.parse(lanepack(['inspect', '--json', file('a.lp')]).stdout)).toMatchObject({
    format: 'stream',
    codec: 'gvb',
    type: 'uint32',
    count: noise.length,
  });
  lanepack(['decompress', file('a.lp'), '--format', 'raw', '-o', file('b.raw')]);
  expect(fs.readFileSync(file('b.raw')).equals(Buffer.from(noise.buffer))).toBe(true);
});

test.each([[new Uint32Array(0)], [BigInt64Array.of(-1n, 2n)], [noise]])(
  'the output of compress() is read: %#',
  (values) => {
    const input = file('container', compress(values));
    expect(
      lanepack(['decompress', input], { maxBuffer: 1e8 }).stdout ===
        Array.from(values as Uint32Array, (value) => `${value}\n`).join(''),
    ).toBe(true);
    expect(lanepack(['inspect', input]).stdout).toMatch(
      new RegExp(`format: +container[^]*codec: +adaptive[^]*count: +${values.length}\n`),
    );
  },
);

test('inspect counts the lists of a postings stream', async () => {
  const input = await bytesThrough([{ term: 'a', docs: [1, 2] }], createPostingsEncoder());
  expect(JSON.parse(lanepack(['inspect', '--json'], { input }).stdout)).toMatchObject({
    format: 'postings stream',
    lists: 1,
    count: 2,
  });
});

test('nothing is overwritten without --force', () => {
  const output = file('kept', 'mine');
  const run = (...flags: string[]) =>
    lanepack(['decompress', '-o', output, ...flags], { input: compress([1]) });
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/exists; pass --force/) });
  expect(fs.readFileSync(output, 'utf8')).toBe('mine');
  expect(run('--force').status).toBe(0);
  expect(fs.readFileSync(output, 'utf8')).toBe('1\n');
});

const big = compress(noise);

test.each([
  [['compress'], '1\n2\nx', /stdin, line 3/],
  [['compress', '--delta'], '2\n1', /index 1 is 1, after 2/],
  [['compress', '--format', 'raw'], 'abcde', /after 1 of its 4 bytes/],
  [['compress', 'missing.txt'], '', /cannot read missing.txt: no such file/],
  [['decompress'], 'text', /did not come from compress/],
  [['decompress'], '', /empty/],
  [['decompress'], big.with(1_500_000, big[1_500_000] ^ 1), /checksum at byte/],
  [['decompress'], big.subarray(0, 1_500_000), /cut short in the chunk at byte/],
])('a failure of %j leaves no file: %#', (args, input, message) => {
  const { output, contents } = emptyFolder(String(message).replace(/\W/g, ''));
  const { status, stderr } = lanepack([...args, '-o', output], { input });
  expect([status, contents()]).toEqual([1, []]);
  expect(stderr).toMatch(/^lanepack: .*\n$/);
  expect(stderr).toMatch(message);
});

test('a failed write leaves no file', () => {
  const { output, contents } = emptyFolder('full');
  const { status, stderr } = shell(`ulimit -f 100; lanepack decompress "${file('big', big)}" -o "${output}"`);
  expect([status, contents()]).toEqual([1, []]);
  expect(stderr).toMatch(/^lanepack: cannot write .*: file too large\n$/);
});

test('Ctrl-C leaves no file', async () => {
  const { output, contents } = emptyFolder('interrupted');
  const child = spawn(process.execPath, [cliPath, 'compress', '-o', output]);
  child.stdin.write('1\n');
  while (contents().length === 0) await sleep(10);
  child.kill('SIGINT');
  expect([await once(child, 'exit'), contents()]).toEqual([[null, 'SIGINT'], []]);
});

test('a closed pipe ends quietly', () => {
  expect(shell(`{ lanepack decompress "${file('big', big)}"; echo $? >&2; } | head -n 1`)).toMatchObject({
    stdout: `${noise[0]}\n`,
    stderr: '0\n',
  });
});
