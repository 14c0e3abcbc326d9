// Bytes worked out by hand from the paper and the format page.
import { getCodec, type CodecName } from '../lib';
import { hex } from './support/expect';

function expectBytes(name: CodecName, values: number[], bytes: string) {
  expect(getCodec(name).encode(values)).toEqual(hex(bytes));
  expect([...getCodec(name).decode(hex(bytes), values.length)]).toEqual(values);
}

const repeat = (values: number[], times: number) => Array.from({ length: times }, () => values).flat();

describe('group-simple', () => {
  test('five quadruples of 6 bits share a word under selector 5, as in Figure 3', () => {
    // Lane 0 is 111111 000001 000001 000001 000001 00, and the last word is big-endian.
    expectBytes(
      'group-simple',
      [63, 0, 0, 32, ...repeat([1, 2, 0, 0], 4)],
      '01 50 | fc104104 00208208 00000000 80000000',
    );
  });

  test('64 needs 7 bits, so selector 6 takes four quadruples and the fifth gets a trimmed word', () => {
    expectBytes(
      'group-simple',
      [64, 0, 0, 0, ...repeat([1, 2, 3, 0], 4)],
      '02 61 | 01010140 02020200 03030300 00000000 | 40 80 c0 00',
    );
  });

  test('leftovers are varints', () =>
    expectBytes('group-simple', [1, 0, 1, 1, 300, 5], '01 00 | 80 00 80 80 | ac02 05'));
});

describe('group-scheme', () => {
  // Quadruples of 2, 3 and 1 bits: the descriptors of section 5.3.1's example, 10 110 0.
  const values = [3, 2, 1, 0, 4, 5, 6, 7, 0, 0, 0, 0];
  const bits = 'e0 a8 70 38';
  const pairs = 'd0 94 58 1c';
  const nibbles = '3400 2500 1600 0700';
  const bytes = '030400 020500 010600 000700';

  test.each([
    ['1-b', `02 0880 ${bits}`],
    ['2-b', `02 0100 ${pairs}`],
    ['4-b', `02 0000 ${nibbles}`],
    ['8-b', `01 00 ${bytes}`],
    ['1-cu', `01 b3 ${bits}`],
    ['2-cu', `01 4f ${pairs}`],
    ['4-cu', `01 1f ${nibbles}`],
    ['8-cu', `01 1f ${bytes}`],
    ['4-iu', `01 1f ${nibbles}`],
    ['8-iu', `01 1f ${bytes}`],
  ])('%s', (variant, expected) => expectBytes(`group-scheme-${variant}` as CodecName, values, expected));

  // Three quadruples of three bytes. The high part of a value that crosses words comes first (section 5.2.2).
  const crossing = [0x010203, 0, 0, 0, 0x040506, 0, 0, 0, 0x070809, 0, 0, 0];
  const zeros = '00'.repeat(12);
  const data = `04030201 ${zeros} 08070605 ${zeros} 09 00 00 00`;

  test('complete unary descriptors cross bytes', () =>
    expectBytes('group-scheme-8-cu', crossing, `02 db7f ${data}`));
  test('incomplete ones do not', () => expectBytes('group-scheme-8-iu', crossing, `02 dbdf ${data}`));
  test('binary ones hold units - 1', () => expectBytes('group-scheme-8-b', crossing, `01 a8 ${data}`));
});

test('group-afor gives narrow and wide values frames of their own', () => {
  // 64 values of 1 bit fill half of each lane, and 32 values of 2 bits the other half.
  expectBytes(
    'group-afor',
    [...repeat([1, 0, 1, 0], 16), ...repeat([2, 3, 0, 1], 8)],
    '02 20 01 | aaaaffff ffff0000 0000ffff 55550000',
  );
});

test('bp128 packs frames vertically and the tail horizontally', () => {
  const frame = [...repeat([1, 0, 0, 0], 31), 1, 1, 0, 0];
  expectBytes('bp128', [...frame, 5, 2, 7], '01 | ffffffff 01000000 00000000 00000000 | 03 d501');
});

describe('group-pfd', () => {
  const frameWith = (outliers: Record<number, number>) =>
    Array.from({ length: 128 }, (_, i) => outliers[i] ?? 0);

  test('three wide quadruples of 32 are exceptions', () => {
    expectBytes('group-pfd', frameWith({ 4: 1, 6: 2, 9: 3, 127: 255 }), '00 04 | 04 06 09 7f | 01 02 03 ff');
  });

  test('a fourth is over a tenth, so the width rises', () => {
    expectBytes(
      'group-pfd',
      frameWith({ 0: 1, 4: 256, 8: 2, 12: 2 }),
      `01 13 | 00000080 ${'00'.repeat(12)} | 04 08 0c | 0001 0200 0200`,
    );
  });

  test('exceptions over 16 bits take 32', () =>
    expectBytes('group-pfd', frameWith({ 1: 65536 }), '00 21 | 01 | 00000100'));
});
