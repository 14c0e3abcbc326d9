import fc from 'fast-check';
import { codecNames, cpu, getCodec } from '../lib';
import { expectSame } from './support/expect';
import { makeList, recipes, shapes, type Recipe } from './support/lists';

const GUARD = 0xa5;

describe.each(codecNames.flatMap((name) => [false, true].map((delta) => ({ name, delta }))))(
  '$name, delta $delta',
  ({ name, delta }) => {
    const codecs = cpu.supported.map((isa) => getCodec(name, { isa, delta }));

    /** Every instruction set writes the scalar kernel's bytes and reads them back, in views at odd offsets. */
    function check(recipe: Recipe) {
      const skew = 1 + (recipe.seed % 15);
      const values = new Uint32Array(recipe.length + skew).subarray(skew);
      values.set(makeList(recipe, delta));
      const bytes = codecs[0].encode(values);
      if (bytes.length > codecs[0].maxEncodedSize(values.length)) throw new Error('over maxEncodedSize');

      const stored = Buffer.alloc(bytes.length + 200, GUARD);
      stored.set(bytes, skew);
      const decoded = new Uint32Array(values.length + 100).fill(GUARD);
      decoded.set(values, skew);

      for (const codec of codecs) {
        const target = Buffer.alloc(stored.length, GUARD);
        const written = codec.encodeInto(values, target.subarray(skew));
        expectSame(target, stored);
        // With bytes after the list, and with none.
        for (const input of [target.subarray(skew), bytes]) {
          const output = new Uint32Array(decoded.length).fill(GUARD);
          const read = codec.decodeInto(input, output.subarray(skew, skew + values.length));
          expectSame(output, decoded);
          if (read !== bytes.length || written !== read)
            expect([written, read]).toEqual([bytes.length, bytes.length]);
        }
      }
    }

    test('every length from 0 to 600', () => {
      for (let length = 0; length <= 600; length++) {
        check({ length, shape: shapes[length % shapes.length], width: (length * 5) % 32, seed: length });
      }
    });

    test('every width of every shape', () => {
      for (const shape of shapes) {
        for (let width = 0; width <= 32; width++) check({ length: 270 + width, shape, width, seed: width });
      }
    });

    test('random lists', () => fc.assert(fc.property(recipes(9000), check)));

    test('large lists', () => {
      check({ length: 70_001, shape: 'outliers', width: 20, seed: 1 });
      check({ length: 140_000, shape: 'largest', width: 0, seed: 2 });
    });

    test('many lists at once are each list in turn', () => {
      fc.assert(
        fc.property(fc.array(recipes(400), { maxLength: 30 }), fc.constantFrom(...codecs), (batch, codec) => {
          const lists = batch.map((recipe) => makeList(recipe, delta));
          const each = lists.map((list) => codec.encode(list));
          const ends = (parts: ArrayLike<number>[], total: number) =>
            Uint32Array.of(total, ...parts.map((part) => (total += part.length)));
          const values = Uint32Array.from([7, ...lists.flatMap((list) => [...list]), 7]);
          const offsets = ends(lists, 1);
          const target = Buffer.alloc(Buffer.concat(each).length);
          const byteOffsets = new Uint32Array(offsets.length).fill(GUARD);

          expect(codec.encodeMany(values, offsets, target, byteOffsets)).toBe(target.length);
          expectSame(target, Buffer.concat(each));
          expectSame(byteOffsets, ends(each, 0));
          const decoded = new Uint32Array(values.length).fill(7);
          codec.decodeMany(target, byteOffsets, decoded, offsets);
          expectSame(decoded, values);
        }),
        { numRuns: 15 },
      );
    });
  },
);

test.each(codecNames)('%s does not charge a short list or a tail for a whole block', (name) => {
  const size = (length: number) => getCodec(name).encode(new Uint32Array(length).fill(5)).length;
  expect(size(0)).toBe(0);
  expect(size(1)).toBeLessThanOrEqual(8);
  expect(size(8)).toBeLessThanOrEqual(12);
  expect(size(513) - size(512)).toBeLessThanOrEqual(8);
});
