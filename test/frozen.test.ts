// What past releases wrote has to open for ever. If one of these fails, mend the decoder and never the file.
import fs from 'node:fs';
import path from 'node:path';
import * as lanepack from '../lib';
import { digestOf, digestOfContents, frozenFiles } from './support/frozen';
import { goldenFormats } from './support/golden-formats';

const files = frozenFiles();

test.each(files)('$file of $release is unchanged, and opens', async (frozen) => {
  expect(digestOf(frozen.bytes)).toBe(frozen.digest);
  for (const isa of lanepack.cpu.supported) {
    const contents = await goldenFormats(lanepack, isa)[frozen.kind].read(frozen.bytes, frozen);
    expect(digestOfContents(contents)).toBe(frozen.contents);
  }
});

test('every frozen file is in its manifest', () => {
  const present = fs.readdirSync(path.join(__dirname, 'frozen'), { recursive: true, encoding: 'utf8' });
  expect(present.filter((name) => name.endsWith('.bin')).sort()).toEqual(
    files.map(({ release, file }) => path.join(release, file)).sort(),
  );
});
