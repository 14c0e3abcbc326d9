// Checks the golden and frozen files against the lanepack that is installed in the current folder, and prints what ran.
// Its argument is the file of cases that project.ts writes.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { digestOfContents, frozenFiles } = require('../support/frozen');
const { goldenFormats } = require('../support/golden-formats');

async function main() {
  const lanepack = createRequire(path.resolve('package.json'))('lanepack');
  const cases = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'), (_, value) =>
    value?.typed ? globalThis[value.typed].from(value.values) : value,
  );
  for (const isa of lanepack.cpu.supported) {
    for (const golden of cases) {
      const format = goldenFormats(lanepack, isa)[golden.kind];
      const stored = fs.readFileSync(path.join(__dirname, '../golden', golden.file));
      assert.deepStrictEqual(await format.write(golden), stored, `writing ${golden.file} on ${isa}`);
      assert.deepStrictEqual(
        await format.read(stored, golden),
        golden.output,
        `reading ${golden.file} on ${isa}`,
      );
    }
    for (const frozen of frozenFiles()) {
      const contents = await goldenFormats(lanepack, isa)[frozen.kind].read(frozen.bytes, frozen);
      assert.strictEqual(
        digestOfContents(contents),
        frozen.contents,
        `reading frozen ${frozen.file} on ${isa}`,
      );
    }
  }
  console.log(JSON.stringify({ ...lanepack.cpu, files: cases.length, node: process.versions.node }));
}

main();
