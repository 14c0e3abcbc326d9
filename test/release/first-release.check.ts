// Builds 1.0.0 from the history, and checks that what it wrote, and what was written against it, still works.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../support/cli';
import { frozenFiles } from '../support/frozen';
import { newFolder, run } from './project';
import { readBack } from './read-back';

const COMMIT = '622fc0e';
const released = path.join(root, 'build/released/1.0.0');

const hasHistory = spawnSync('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: root }).status === 0;
if (!hasHistory)
  console.warn(
    `1.0.0 is not checked: its commit ${COMMIT} is missing from the history. Run git fetch --unshallow.`,
  );

const read = (folder: string, file: string) => fs.readFileSync(path.join(folder, file), 'utf8');
const cliOf = (folder: string) => [process.execPath, path.join(folder, 'dist/cli/main.js')];

/** Runs a script of this folder on one of the two packages. */
const runOn = (folder: string, script: string, ...args: string[]) =>
  run([process.execPath, path.join(__dirname, script), folder, ...args], { cwd: newFolder() });

(hasHistory ? describe : describe.skip)('beside 1.0.0', () => {
  beforeAll(() => {
    if (fs.existsSync(path.join(released, 'dist/index.js'))) return;
    fs.mkdirSync(released, { recursive: true });
    run(['sh', '-c', `git archive ${COMMIT} | tar -x -C "$0"`, released]);
    run(['npm', 'ci', '--no-audit', '--no-fund'], { cwd: released });
  });

  test('the frozen files are its golden files', () => {
    const golden = path.join(released, 'test/golden');
    const frozen = frozenFiles().filter(({ release }) => release === '1.0.0');
    expect(Object.fromEntries(frozen.map(({ file, bytes }) => [file, bytes]))).toEqual(
      Object.fromEntries(
        fs.readdirSync(golden).map((file) => [file, fs.readFileSync(path.join(golden, file))]),
      ),
    );
  });

  test('random data that it writes reads back, in every format', async () => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    await readBack(require(released));
  });

  test('its exports, and the members of its classes, are all still there', () => {
    const [before, now] = [released, root].map((folder) => runOn(folder, 'list-exports.js').split('\n'));
    expect(before).toContain('Index.prototype.search function');
    expect(now).toEqual(expect.arrayContaining(before));
  });

  test('its options and errors have the same effects', () => {
    const [before, now] = [released, root].map((folder) => runOn(folder, 'use-options.js').split('\n'));
    expect(now).toEqual(before);
    // The other two need a broken machine. memory.test.ts and wasm.test.ts raise them.
    const documented = [...read(released, 'docs/api.md').matchAll(/^\| `(\w*ERR\w*)`/gm)].map(
      ([, code]) => code,
    );
    expect(documented.filter((code) => !before.some((line) => line.endsWith(code)))).toEqual([
      'ERR_OUT_OF_MEMORY',
      'ERR_NO_BINARY',
    ]);
  });

  const COMMANDS = ['compress', 'decompress', 'inspect', 'index', 'search', 'export', 'cpu', 'bench'];
  const flagsOf = (folder: string, command: string) =>
    run([...cliOf(folder), command, '--help']).match(/(?<=^ {2}(?:-\w, )?)--?[\w-]+/gm) ?? [];

  test.each(COMMANDS)('the flags of %s are all still there, and use-flags.sh has them', (command) => {
    const flags = flagsOf(released, command);
    expect(flagsOf(root, command)).toEqual(expect.arrayContaining(flags));
    const used = read(__dirname, 'use-flags.sh')
      .split('\n')
      .flatMap((line) => (line.includes(`lanepack ${command} `) ? line.split(' ') : []));
    expect(flags.filter((flag) => !['-h', '--help', ...used].includes(flag))).toEqual([]);
  });

  test('its commands print the same', () => {
    const [before, now] = [released, root].map((folder) =>
      run(['sh', path.join(__dirname, 'use-flags.sh'), ...cliOf(folder)], { cwd: newFolder() }),
    );
    expect(before).toMatch('Q0');
    expect(now).toBe(before);
  });
});
