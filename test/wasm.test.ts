// What is special to WebAssembly in Node. `npm run test:wasm` runs all the other tests on it too.
import fs from 'node:fs';
import path from 'node:path';
import { describeWithWasm, lanepack, node, scratchFiles } from './support/cli';

const file = scratchFiles();
const REPORT =
  'const l = require("lanepack"); console.log(l.cpu.backend, l.decompress(l.compress([3, 5])).join())';

function onWasm(script: string, ...args: string[]) {
  const whole = `const lanepack = require('lanepack'); (async () => { ${script} })()`;
  const { stdout, stderr } = node(['-e', whole, ...args], { env: { LANEPACK_ISA: 'wasm' } });
  expect(stderr).toBe('');
  return stdout;
}

test('with neither back end, the error gives both causes', () => {
  const { stderr } = node(['--jitless', '-e', REPORT], { env: { LANEPACK_PREBUILD: file('.') } });
  expect(stderr).toMatch(/there is no prebuilds.*WebAssembly failed.*npx lanepack build[^]*ERR_NO_BINARY/);
});

describeWithWasm('WebAssembly', () => {
  test('is used without a warning if it is asked for', () => {
    expect(node(['-e', REPORT], { env: { LANEPACK_ISA: 'wasm' } })).toMatchObject({
      stdout: 'wasm 3,5\n',
      stderr: '',
    });
  });

  test('takes over from a missing binary, with one warning', () => {
    const env = { LANEPACK_PREBUILD: file('.') };
    const { stdout, stderr } = node(['-e', REPORT], { env });
    expect(stdout).toBe('wasm 3,5\n');
    expect(stderr.match(/LANEPACK_WASM.*npx lanepack build/g)).toHaveLength(1);
    expect(lanepack(['cpu'], { env }).stdout).toMatch(/back end: +wasm, because .*there is no prebuilds/);
  });

  test('takes over from a damaged binary, and names it', () => {
    fs.mkdirSync(file('damaged/build/Release'), { recursive: true });
    const binary = file('damaged/build/Release/lanepack.node', 'x'.repeat(100));
    const { stdout, stderr } = node(['-e', REPORT], { env: { LANEPACK_PREBUILD: file('damaged') } });
    expect(stdout).toBe('wasm 3,5\n');
    expect(stderr).toMatch(binary);
  });

  test('refuses what is past its memory, and works on', () => {
    const huge = file('huge.lpx', '');
    fs.truncateSync(huge, 2 ** 32 + 100);
    const script = `
      const report = (error) => console.log(error instanceof lanepack.LanepackError, error.code, /4 GiB/.test(error.message));
      await lanepack.Index.open(process.argv[1]).catch(report);
      await (async () => lanepack.compress(new BigUint64Array(2 ** 28)))().catch(report);
      console.log(lanepack.decompress(lanepack.compress([7])).join());`;
    expect(onWasm(script, huge)).toBe(`${'true ERR_OUT_OF_MEMORY true\n'.repeat(2)}7\n`);
    fs.rmSync(huge);
  });

  test('gives the right values from addresses above 2 GiB', () => {
    // The copy of each huge target takes up the lower half. Its pages are never touched.
    const script = `
      const target = new Uint8Array(2 ** 31 - 2 ** 20), byteOffsets = new Uint32Array(2);
      const values = Uint32Array.from({ length: 1e6 }, (_, i) => i * 7), codec = lanepack.getCodec('cascade');
      const size = codec.encodeMany(values, Uint32Array.of(0, 1e6), target, byteOffsets);
      assert.deepStrictEqual(codec.decode(target.subarray(0, size), 1e6), values);
      const into = new Uint32Array(2 ** 29 - 2 ** 18), sets = [values, values.map((id) => id + 7)];
      assert.deepStrictEqual(lanepack.intersect(sets, { into }), values.subarray(1));
      console.log('right');`;
    expect(onWasm(script)).toBe('right\n');
  });

  test('reads a buffer anew when it holds another posting list', () => {
    const script = `
      const [a, b] = [0, 1].map((odd) =>
        lanepack.encodePostings({ docs: Uint32Array.from({ length: 9000 }, (_, i) => 200 + 50 * i + (i % 37) + odd) }));
      assert.strictEqual(a.length, b.length);
      const buffer = Buffer.from(a), before = new lanepack.PostingList(buffer).at(0);
      buffer.set(b);
      console.log(buffer.length > 4000, before, new lanepack.PostingList(buffer).at(0));`;
    expect(onWasm(script)).toBe('true 200 201\n');
  });

  test('closes its scratch file when a build ends', () => {
    const script = `
      const open = () => fs.readdirSync('/dev/fd').length;
      const build = async () => {
        const writer = await lanepack.IndexWriter.create(process.argv[1], { positions: true });
        await writer.add({ id: 'a', contents: 'some words' });
        await writer.close();
        // The pool closes it.
        await new Promise((resume) => setTimeout(resume, 20));
      };
      await build();
      const before = open();
      for (let i = 0; i < 20; i++) await build();
      console.log(open() - before < 5);`;
    expect(onWasm(script, path.join(file('.'), 'built.lpx'))).toBe('true\n');
  });
});
