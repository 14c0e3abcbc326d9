// Figure 6 and Tables VII, VIII, X and XI of the paper, under its names.
import { getCodec, type CodecName, type Isa } from '../..';
import { grouped, printable, row } from '../print';
import { loadGapsAndFrequencies, type Collection } from './collection';
import { measureEngine, type EngineRow, type QueryFileFlags } from './engine';
import { measure, type Measurement } from './measure';

/** A name that starts with "SIMD-" runs on the chosen instruction set, and any other on the scalar kernel. */
type Rows = Record<string, Record<string, CodecName>>;

const VARIANTS = ['1-b', '2-b', '4-b', '8-b', '1-cu', '2-cu', '4-cu', '8-cu', '4-iu', '8-iu'] as const;

const FIGURE_6: Rows = Object.fromEntries(
  VARIANTS.map((variant) => {
    const name = variant.toUpperCase();
    return [
      name,
      { [`GSC-${name}`]: `group-scheme-${variant}`, [`SIMD-GSC-${name}`]: `group-scheme-${variant}` },
    ] as const;
  }),
);

const TABLE_VII: Rows = {
  'Bit-aligned': {
    Rice: 'rice',
    Gamma: 'gamma',
    'GSC-1-CU': 'group-scheme-1-cu',
    'SIMD-GSC-1-CU': 'group-scheme-1-cu',
  },
  'Byte-aligned': {
    VarByte: 'varbyte',
    GVB: 'gvb',
    G8IU: 'g8iu',
    G8CU: 'g8cu',
    'GSC-8-IU': 'group-scheme-8-iu',
    'SIMD-GVB': 'gvb',
    'SIMD-G8IU': 'g8iu',
    'SIMD-G8CU': 'g8cu',
    'SIMD-GSC-8-IU': 'group-scheme-8-iu',
  },
  'Word-aligned': {
    'Simple-9': 'simple9',
    'Simple-16': 'simple16',
    'G-SIM': 'group-simple',
    'SIMD-G-SIM': 'group-simple',
  },
  'Frame-based': {
    PackedBinary: 'packed-binary',
    PForDelta: 'pfor-delta',
    AFOR: 'afor',
    'G-AFOR': 'group-afor',
    'G-PFD': 'group-pfd',
    'SIMD-BP128': 'bp128',
    'SIMD-FastPFOR': 'fast-pfor',
    'SIMD-G-AFOR': 'group-afor',
    'SIMD-G-PFD': 'group-pfd',
  },
};

interface Row {
  category: string;
  algorithm: string;
  gaps: Measurement;
  frequencies: Measurement | undefined;
}

interface PaperOptions {
  isa: Isa;
  minLength: number;
  processor: string;
  json?: boolean;
}

function measureRows(rows: Rows, simd: Isa, gaps: Collection, frequencies?: Collection): Row[] {
  return Object.entries(rows).flatMap(([category, codecs]) =>
    Object.entries(codecs).map(([algorithm, name]) => {
      const codec = getCodec(name, { isa: algorithm.startsWith('SIMD-') ? simd : 'scalar' });
      return {
        category,
        algorithm,
        gaps: measure(codec, gaps),
        frequencies: frequencies && measure(codec, frequencies),
      };
    }),
  );
}

const speeds = (measured: Measurement | undefined): string[] =>
  measured ? [grouped(measured.decodeSpeed), grouped(measured.encodeSpeed)] : ['-', '-'];
const bits = (measured: Measurement | undefined): string => measured?.bitsPerInteger.toFixed(2) ?? '-';

function printTable(title: string, heads: string[], rows: Row[], cells: (row: Row) => string[]): void {
  const widths = [13, 14, ...heads.map(() => -12)];
  console.log(`\n${title}\n${row(widths, ['', 'algorithm', ...heads])}`);
  rows.forEach((own, i) => {
    console.log(
      row(widths, [own.category === rows[i - 1]?.category ? '' : own.category, own.algorithm, ...cells(own)]),
    );
  });
}

/** One row for each codec, since SIMD does not change the bytes. */
function sizeRows<Own extends { algorithm: string }>(rows: Own[], codecOf: (own: Own) => CodecName): Own[] {
  return rows
    .filter((own) => rows.find((first) => codecOf(first) === codecOf(own)) === own)
    .map((own) => ({ ...own, algorithm: own.algorithm.replace('SIMD-', '') }));
}

function printEngine(rows: EngineRow[]): void {
  const widths = [14, -12, -12];
  console.log(`\nTable X. Queries a second, top 10\n${row(widths, ['algorithm', 'AND', 'OR'])}`);
  for (const { algorithm, andRate, orRate } of rows.toSorted((a, b) => b.andRate - a.andRate))
    console.log(row(widths, [algorithm, grouped(andRate), grouped(orRate)]));
  console.log(`\nTable XI. Index size\n${row(widths, ['algorithm', 'bytes'])}`);
  for (const { algorithm, indexBytes } of sizeRows(rows, (own) => own.codec))
    console.log(row(widths, [algorithm, grouped(indexBytes)]));
}

export async function benchPaper(
  file: string | undefined,
  { isa, minLength, processor, json, ...flags }: PaperOptions & QueryFileFlags,
): Promise<void> {
  // Before the file is read, so that a wrong instruction set fails at once.
  getCodec('bp128', { isa });
  const [gaps, frequencies] = await loadGapsAndFrequencies(file, minLength);
  if (!json) {
    console.log(
      `${printable(gaps.name)}: ${grouped(gaps.integers)} postings in ${grouped(gaps.lists)} lists${frequencies ? '' : '; no .freqs file beside it'}`,
    );
    console.log(`${processor}; SIMD is ${isa}; speeds in million integers a second`);
  }

  const figure6 = measureRows(FIGURE_6, isa, gaps);
  if (!json) {
    printTable('Figure 6. Group-Scheme on d-gaps', ['decode', 'encode', 'bits/int'], figure6, (own) => [
      ...speeds(own.gaps),
      bits(own.gaps),
    ]);
  }
  const tables = measureRows(TABLE_VII, isa, gaps, frequencies);
  // The engine needs frequencies.
  const engine = frequencies
    ? await measureEngine(
        file,
        tables.map(({ algorithm, gaps: { codec, isa: own } }) => ({ algorithm, codec, isa: own })),
        flags,
      )
    : [];
  if (json) {
    const { name: input, lists, integers, sampling } = gaps;
    console.log(
      JSON.stringify({ input, lists, integers, sampling, processor, figure6, tables, engine }, null, 2),
    );
    return;
  }
  printTable(
    'Table VII. Speed',
    ['d-gap decode', 'd-gap encode', 'TF decode', 'TF encode'],
    tables,
    (own) => [...speeds(own.gaps), ...speeds(own.frequencies)],
  );
  printTable(
    'Table VIII. Bits per integer',
    ['d-gap', 'TF'],
    sizeRows(tables, (own) => own.gaps.codec),
    (own) => [bits(own.gaps), bits(own.frequencies)],
  );
  if (engine.length > 0) printEngine(engine);
}
