// Needs Debian's libstreamvbyte-dev, so it is not part of npm test.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import fc from 'fast-check';
import { cpu, StreamVByte } from '../../lib';
import { scratchFiles } from '../support/cli';
import { makeList, recipes } from '../support/lists';

const reference = scratchFiles()('streamvbyte');

beforeAll(() =>
  execFileSync('c++', [path.join(__dirname, 'streamvbyte.cpp'), '-lstreamvbyte', '-o', reference]),
);

test.each([false, true])(
  "stream-vbyte and libstreamvbyte read each other's bytes, with delta %p",
  (delta) => {
    fc.assert(
      fc.property(recipes(3000), fc.constantFrom(...cpu.supported), (recipe, isa) => {
        const values = makeList(recipe, delta);
        const raw = Buffer.from(values.buffer);
        const run = (action: string, input: Buffer) =>
          execFileSync(reference, [action, String(values.length), delta ? 'delta' : 'plain'], { input });
        const codec = new StreamVByte({ delta, isa });
        const theirs = run('encode', raw);
        expect(codec.encode(values).toString('hex')).toBe(theirs.toString('hex'));
        expect(codec.decode(theirs, values.length)).toEqual(values);
        expect(run('decode', codec.encode(values)).toString('hex')).toBe(raw.toString('hex'));
      }),
      { numRuns: 200 },
    );
  },
);
