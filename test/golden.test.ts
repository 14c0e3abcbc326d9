// These files pin what today's encoders write, on every instruction set. WRITE_GOLDEN=1 writes those that are
// missing, so after tuning an encoder, delete its files first. What releases wrote is in frozen.test.ts.
import fs from 'node:fs';
import path from 'node:path';
import * as lanepack from '../lib';
import { expectSame } from './support/expect';
import { goldenCases } from './support/golden-cases';
import { goldenFormats } from './support/golden-formats';

const folder = path.join(__dirname, 'golden');

test.each(goldenCases)('$file', async (golden) => {
  const file = path.join(folder, golden.file);
  for (const isa of lanepack.cpu.supported) {
    const format = goldenFormats(lanepack, isa)[golden.kind];
    const bytes = await format.write(golden);
    if (process.env.WRITE_GOLDEN && !fs.existsSync(file)) fs.writeFileSync(file, bytes);
    const stored = fs.readFileSync(file);
    expectSame(bytes, stored);
    expect(await format.read(stored, golden)).toEqual(golden.output);
  }
});

test('every golden file is checked', () => {
  expect(fs.readdirSync(folder).sort()).toEqual(goldenCases.map(({ file }) => file).sort());
});
