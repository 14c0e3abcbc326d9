// Emulation shows that the right kernels are chosen and that they are correct. It says nothing of speed.
import fs from 'node:fs';
import path from 'node:path';
import { variantOf } from '../../scripts/build-native';
import { targets, writeSeeds } from '../fuzz/seeds';
import { root } from '../support/cli';
import { checkGolden, fetchProgram, install, pack, run } from './project';

const ARM = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu'];

let project: string;
beforeAll(() => {
  project = install(['--ignore-scripts', pack()]);
});

/** Node's own binary, from npm. */
const fetchNode = (arch: string, version: string) =>
  fetchProgram(`node-linux-${arch}@${version}`, 'bin/node');

test.each([
  ['qemu64', 'sse2'],
  ['Conroe', 'ssse3'],
  ['Haswell', 'avx2'],
])('an emulated %s chooses %s, and matches the golden files', (model, isa) => {
  expect(checkGolden(project, ['qemu-x86_64', '-cpu', model, process.execPath]).selected).toBe(isa);
});

test('the oldest 64-bit ARM chooses neon, and matches the golden files', () => {
  const report = checkGolden(project, [...ARM, '-cpu', 'cortex-a53', fetchNode('arm64', '20')]);
  expect(report).toMatchObject({ supported: ['scalar', 'neon'], selected: 'neon' });
});

test.each(['20.17.0', 'latest'])('Node %s matches the golden files', (tag) => {
  const version = run(['npm', 'view', `node@${tag}`, 'version']).trim();
  const node = [fetchNode('x64', version)];
  expect(checkGolden(project, node)).toMatchObject({ node: version, backend: 'native' });
  expect(checkGolden(project, node, { LANEPACK_ISA: 'wasm' }).backend).toBe('wasm');
});

// The fuzzers run Clang's code for this CPU. This runs what they found on the code that ships.
describe.each([
  ['x64', []],
  ['arm64', ARM],
])('between unreadable pages on %s', (arch, emulator) => {
  beforeAll(() => run([process.execPath, 'scripts/build-native.js', `--arch=${arch}`, '--fuzz-targets']));
  // The build leaves an addon that would be loaded in place of the prebuild.
  afterAll(() => fs.rmSync(path.join(variantOf({ arch }).folder, 'build/Release/lanepack.node')));

  test.each(targets)('the corpus of %s passes', async (target) => {
    const corpus = path.join(root, 'build/corpus', target);
    await writeSeeds(target, corpus);
    const program = path.join(variantOf({ arch }).folder, `build/test/fuzz/fuzz_${target}`);
    expect(run([...emulator, program, corpus], { maxBuffer: Infinity })).toBe(
      `${fs.readdirSync(corpus).length} inputs\n`,
    );
  });
});
