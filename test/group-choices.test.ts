// The encoders' choices, against plain versions of the paper's algorithms.
import fc from 'fast-check';
import { getCodec } from '../lib';
import { makeList, recipes } from './support/lists';

const lists = recipes(10_000).map((recipe) => makeList({ ...recipe, length: recipe.length + 4 }));
const widthOf = (value: number) => 32 - Math.clz32(value);

const quadMaxima = (values: Uint32Array) =>
  Array.from({ length: values.length >> 2 }, (_, i) => Math.max(...values.subarray(4 * i, 4 * i + 4)));

/** The head, which is under 2^14 here, and the bytes after it. */
function splitHead(bytes: Buffer): [number, Buffer] {
  return bytes[0] < 128
    ? [bytes[0], bytes.subarray(1)]
    : [bytes[0] - 128 + 128 * bytes[1], bytes.subarray(2)];
}

function algorithm1(maxima: number[]) {
  const NUM = [32, 16, 10, 8, 6, 5, 4, 3, 2, 1];
  const BW = [1, 2, 3, 4, 5, 6, 8, 10, 16, 32];
  const modes = [];
  for (let j = 0, l = maxima.length; l > 0;) {
    for (let i = 0; ; i++) {
      let pos = 0;
      while (pos < Math.min(NUM[i], l) && maxima[j + pos] <= 2 ** BW[i] - 1) pos++;
      if (pos === NUM[i] || pos === l) {
        modes.push(i);
        l -= pos;
        j += pos;
        break;
      }
    }
  }
  return modes;
}

test('group-simple selects as Algorithm 1 does', () => {
  fc.assert(
    fc.property(lists, (values) => {
      const [words, control] = splitHead(getCodec('group-simple').encode(values));
      const selectors = [...control.toString('hex').slice(0, words)].map(Number);
      expect(selectors).toEqual(algorithm1(quadMaxima(values)));
    }),
  );
});

/** The control bytes of the cheapest partition of a run. The longer first frame wins a tie. */
function cheapestFrames(items: number[], lengths: number[], valuesPerItem: number) {
  const end = Math.ceil(items.length / lengths[0]) * lengths[0];
  const best = { [end]: { bits: 0, frames: [] as number[] } };
  for (let at = end - lengths[0]; at >= 0; at -= lengths[0]) {
    for (const [code, length] of lengths.filter((length) => at + length <= end).entries()) {
      const frame = items.slice(at, at + length);
      const width = widthOf(Math.max(1, ...frame));
      const rest = best[at + length];
      const bits = 8 + valuesPerItem * frame.length * width + rest.bits;
      if (code === 0 || bits <= best[at].bits)
        best[at] = { bits, frames: [32 * code + width - 1, ...rest.frames] };
    }
  }
  return best[0].frames;
}

const AFOR = [8, 16, 32];
const VS = [1, 2, 4, 8, 12, 16, 32, 64];

test.each([
  ['group-afor', AFOR, 4],
  ['group-vsencoding', VS, 4],
  ['afor', AFOR, 1],
  ['vsencoding', VS, 1],
] as const)('%s finds the cheapest partition of each run', (name, lengths, valuesPerItem) => {
  fc.assert(
    fc.property(lists, (list) => {
      const values = list.subarray(0, 2500 * valuesPerItem);
      const [frames, control] = splitHead(getCodec(name).encode(values));
      const items = valuesPerItem === 4 ? quadMaxima(values) : [...values];
      const expected = [];
      for (let i = 0; i < items.length; i += 1024)
        expected.push(...cheapestFrames(items.slice(i, i + 1024), lengths, valuesPerItem));
      expect([...control.subarray(0, frames)]).toEqual(expected);
    }),
    { numRuns: 30 },
  );
});

test('group-pfd takes the least width that leaves under a tenth of the quadruples out', () => {
  fc.assert(
    fc.property(lists, (values) => {
      const control = getCodec('group-pfd').encode(values);
      for (let frame = 0; frame < values.length >> 7; frame++) {
        const own = values.subarray(128 * frame, 128 * (frame + 1));
        let width = 0;
        while (quadMaxima(own).filter((max) => widthOf(max) > width).length / 32 >= 0.1) width++;
        const exceptions = own.filter((value) => widthOf(value) > width).length;
        expect([control[2 * frame], control[2 * frame + 1] % 16]).toEqual([width, exceptions]);
      }
    }),
  );
});
