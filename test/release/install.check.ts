import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from '../support/cli';
import { checkGolden, install, newFolder, pack, run } from './project';

const ROUND_TRIP = 'console.log(decompress(compress([3, 5, 8])).join())';
const inPackage = (project: string, name: string) => path.join(project, 'node_modules/lanepack', name);

let tarball: string;
beforeAll(() => {
  tarball = pack();
});

/** A PATH with Node, npm and a shell, and no compiler. */
function barePath() {
  const PATH = newFolder();
  for (const tool of ['node', 'npm', 'npx', 'sh'])
    fs.symlinkSync(run(['sh', '-c', `command -v ${tool}`]).trim(), path.join(PATH, tool));
  return { PATH };
}

describe('the tarball, without scripts or a compiler', () => {
  let cwd: string;
  let env: NodeJS.ProcessEnv;
  const use = (command: string[], input?: string) => run(command, { cwd, env, input });
  beforeAll(() => {
    env = { ...process.env, ...barePath() };
    cwd = install(['--ignore-scripts', tarball, '@types/node@20'], env);
  });

  test('works from CommonJS', () => {
    expect(use(['node', '-e', `const { compress, decompress } = require('lanepack'); ${ROUND_TRIP}`])).toBe(
      '3,5,8\n',
    );
  });

  test.each(['mjs', 'cts', 'mts'])('works from a .%s file', (ending) => {
    const typed = ending !== 'mjs';
    const wrong = '// @ts-expect-error\nexport const wrong = () => compress([1], { codec: "none" });';
    fs.writeFileSync(
      path.join(cwd, `use.${ending}`),
      `import { compress, decompress } from 'lanepack';\n${ROUND_TRIP};\n${typed ? wrong : ''}`,
    );
    const strict = ['--strict', '--exactOptionalPropertyTypes', '--module', 'nodenext'];
    if (typed) use(['node', require.resolve('typescript/bin/tsc'), ...strict, `use.${ending}`]);
    expect(use(['node', `use.${ending.replace('ts', 'js')}`])).toBe('3,5,8\n');
  });

  test('works from the command line', () => {
    const lanepack = (args: string, input?: string) =>
      use(['npx', '--no', '--', 'lanepack', ...args.split(' ')], input);
    lanepack('compress -o ids.lp', '3 5 8');
    expect(lanepack('decompress ids.lp')).toBe('3\n5\n8\n');
    lanepack('index - --format tsv -o pets.lpx', 'a\tcat\nb\tdog');
    lanepack('export pets.lpx -o pets.ciff');
    expect(lanepack('search pets.lpx dog')).toMatch(/\tb\n$/);
    expect(lanepack('bench --codec adaptive')).toMatch('adaptive');
  });
});

test('with scripts, the tarball compiles nothing', () => {
  const project = install([tarball], barePath());
  expect(fs.existsSync(inPackage(project, 'build'))).toBe(false);
  checkGolden(project);
});

describe('where no prebuild fits', () => {
  // The loader takes this for Alpine.
  const musl = { LIBC: 'musl' };

  test('the tarball compiles its sources', () => {
    const project = install([tarball], musl);
    expect(fs.existsSync(inPackage(project, 'build/Release/lanepack.node'))).toBe(true);
    checkGolden(project, undefined, musl);
  });

  test('without a compiler, the install says what to get', () => {
    expect(() => install([tarball], { ...musl, ...barePath() })).toThrow(
      /install a C\+\+20 compiler[^]*apk add/,
    );
  });

  test('without scripts, loading says why it failed and what to run', () => {
    const project = install(['--ignore-scripts', tarball]);
    expect(() => checkGolden(project, undefined, musl)).toThrow(
      /libc=musl.*npm run build:native --prefix[^]*ERR_NO_BINARY/,
    );
    fs.writeFileSync(inPackage(project, 'prebuilds/linux-x64/lanepack.glibc.node'), 'x'.repeat(100));
    expect(() => checkGolden(project)).toThrow(/invalid ELF header.*npm run build:native/);
  });
});

test('a git URL installs the last commit', () => {
  checkGolden(install([`git+${pathToFileURL(root).href}`]));
});
