// Text far longer than anyone types. Patterns must not run out of stack on it, and cutting it must change no token.
import { constants } from 'node:buffer';
import fc from 'fast-check';
import { Index } from '../lib';
import { LongText } from '../lib/files/long-text';
import { lanepack, scratchFiles } from './support/cli';
import { writeIndex } from './support/documents';
import { expectError } from './support/expect';
import { seeded } from './support/lists';

const file = scratchFiles();

/** Each term of one document, with its frequency. */
async function termsOf(contents: string) {
  using index = await Index.open(await writeIndex(file('one.lpx'), [{ id: 0, contents }]));
  return new Map(Array.from(index.terms(), ({ term }) => [term, index.postings(term)?.decode().freqs?.[0]]));
}

test.each(['Я', '𐐀', 'A'])(
  'a word of 5 million of %s is one term, in a document and in a query',
  async (letter) => {
    const word = letter.repeat(5e6);
    const terms = await termsOf(`a ${word}, ${word}😀b`);
    expect([...terms].map(([term, freq]) => [term.length, freq]).sort()).toEqual([
      [1, 1],
      [1, 1],
      [word.length, 2],
    ]);
    expect((await Index.open(file('one.lpx'))).search(word)).toHaveLength(1);
  },
);

test.each([
  ['ASCII', ['a', 'B', '7', 'word', ' ', '-']],
  ['other', ['e', '\u0301', 'Σ', '𐐀', '😀', '=', '\u0338', '\u1100', '\u1161', '。', ' ']],
])('a long document of %s text has the tokens of the whole', (_, pieces) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const random = seeded(seed);
      const text = Array.from({ length: 140_000 }, () => pieces[random() % pieces.length]).join('');
      const expected = new Map<string, number>();
      for (const word of text.normalize('NFC').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
        expected.set(word.toLowerCase(), (expected.get(word.toLowerCase()) ?? 0) + 1);
      expect([...(await termsOf(text))].sort().join()).toBe([...expected].sort().join());
    }),
    { numRuns: 6 },
  ),
);

test('a quoted cell, and a query, of 9 million characters', () => {
  const cell = `"${'long ""cell"" '.repeat(650_000)}"`;
  const input = file('long.tsv', `id\tcontents\n"a ""b"""\t${cell}\n${cell}\tshort\n`);
  expect(lanepack(['index', input, '-o', file('long.lpx')]).stderr).toBe('');
  expect(lanepack(['search', file('long.lpx'), 'cell']).stdout).toMatch(/\ta "b"\n$/);
  expect(lanepack(['search', file('long.lpx'), '--queries', file('queries', `q\t${cell}`)]).stdout).toMatch(
    /^q Q0 a%20"b" 1/,
  );
});

test('a line of nothing but digits is refused without being tried from each of them', () => {
  const input = file('digits', `${'7'.repeat(250_000)}x\n`);
  expect(lanepack(['compress', input, '-o', file('digits.lp')]).stderr).toMatch('is not an integer');
});

test.each(['é', 'я𐐀'])('pieces of a huge text join, with %s late among them', (late) => {
  const text = new LongText('a line');
  const pieces = [...'abÿdefghijklmnopqr'].map((letter) => letter.repeat(1 << 20)).concat(late, 'z');
  for (const piece of pieces) text.add(piece);
  expect(text.take() === pieces.join('')).toBe(true);
  text.add('next');
  expect(text.take()).toBe('next');
});

test('text longer than a string can be is an error that names it', () => {
  const text = new LongText('a line');
  const piece = 'a'.repeat(1 << 20);
  while (text.length < constants.MAX_STRING_LENGTH)
    text.add(piece.slice(0, constants.MAX_STRING_LENGTH - text.length));
  expectError(() => text.add('b'), 'ERR_LIMIT', 'a line is longer');
});
