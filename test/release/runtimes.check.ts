import fs from 'node:fs';
import path from 'node:path';
import { expectAllPassed, givenByNode, webCases } from '../support/web';
import { checkGolden, fetchProgram, install, pack, run } from './project';

let cwd: string;
const write = (name: string, text: string) => fs.writeFileSync(path.join(cwd, name), text);
const RUN_CASES = `import * as web from 'lanepack/web'; import { runCases } from './cases.mjs'; import given from './given.mjs';
  const report = async () => console.log(JSON.stringify(await runCases(web, given)));`;

beforeAll(() => {
  cwd = install([pack()]);
  fs.copyFileSync(path.join(__dirname, 'app.mjs'), path.join(cwd, 'app.mjs'));
  fs.copyFileSync(webCases, path.join(cwd, 'cases.mjs'));
  write('given.mjs', `export default ${givenByNode(path.join(cwd, 'index'))}`);
  write('web.mjs', `${RUN_CASES} await report();`);
});

describe.each([
  ['Bun', '@oven/bun-linux-x64@1.5.0', 'bin/bun', []],
  ['Deno', '@deno/linux-x64-glibc@2.9.6', 'deno', ['run', '--allow-all']],
])('%s', (_, name, within, flags) => {
  let runtime: string[];
  const env = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  beforeAll(() => {
    runtime = [fetchProgram(name, within), ...flags];
  });

  test.each([
    ['native', ''],
    ['wasm', 'wasm'],
  ])('runs a program and matches the golden files, on %s', (backend, LANEPACK_ISA) => {
    expect(run([...runtime, 'app.mjs'], { cwd, env: { ...env, LANEPACK_ISA } })).toBe(`${backend} 3,5 a\n`);
    expect(checkGolden(cwd, runtime, { ...env, LANEPACK_ISA }).backend).toBe(backend);
  });

  test('runs lanepack/web', () => {
    expectAllPassed(JSON.parse(run([...runtime, 'web.mjs'], { cwd, env })));
  });
});

test("Cloudflare's workerd runs lanepack/web", () => {
  write('worker.mjs', `${RUN_CASES} export default { test: report };`);
  // As its own tools do, this follows the condition and leaves the WebAssembly module to the runtime.
  const flags = [
    '--bundle',
    '--format=esm',
    '--conditions=workerd',
    '--loader:.wasm=copy',
    '--asset-names=[name]',
  ];
  run([require.resolve('esbuild/bin/esbuild'), 'worker.mjs', ...flags, '--outfile=out/worker.mjs'], { cwd });
  write(
    'out/config.capnp',
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [(name = "main", worker = (compatibilityDate = "2025-09-01", modules = [
      (name = "worker.mjs", esModule = embed "worker.mjs"), (name = "lanepack.wasm", wasm = embed "lanepack.wasm")]))]);`,
  );
  const workerd = fetchProgram('@cloudflare/workerd-linux-64@1.20261211.1', 'bin/workerd');
  expectAllPassed(JSON.parse(run([workerd, 'test', 'out/config.capnp'], { cwd })));
});
