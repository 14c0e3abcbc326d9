import { finished } from 'node:stream/promises';
import { promisify } from 'node:util';
import { CsvError, parse, type Options } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';

import type { Source } from './source';
import type { Row } from './tsv';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLED_LINES = 20;
// Excel's own first line.
const DECLARATION = /^"?sep=(.)"?$/i;
const LAYOUT: Options = { record_delimiter: '\n', relax_column_count: true, trim: true };

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parseAll(line, { ...LAYOUT, delimiter, relax_quotes: true }).at(0) ?? [];
  } catch {
    return [];
  }
}

/** The one that the file declares; or that makes a header; or that comes first on most lines. */
export function delimiterOf(source: Source, isHeader: (cells: string[]) => boolean): string {
  const lines = source.firstLines.slice(0, SAMPLED_LINES);
  const declared = DECLARATION.exec(lines.at(0) ?? '')?.[1];
  if (declared !== undefined) return declared;
  for (const line of lines) {
    const found = DELIMITERS.find((delimiter) => isHeader(cellsOf(line, delimiter)));
    if (found !== undefined) return found;
  }
  const firsts = lines.map((line) => /[,;\t|]/.exec(line.replace(/^\s*"[^"]*"/, ''))?.[0]);
  const votes = (delimiter: string): number => firsts.filter((first) => first === delimiter).length;
  return DELIMITERS.reduce((best, delimiter) => (votes(delimiter) > votes(best) ? delimiter : best));
}

function countLineEnds(cells: string[]): number {
  let count = 0;
  for (const cell of cells)
    for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) count++;
  return count;
}

export async function* readCsvRows(
  source: Source,
  delimiter: string,
  quotes: boolean | undefined,
): AsyncGenerator<Row[]> {
  const ROWS_A_BATCH = 256;
  const rows: Row[] = [];
  let next = 1;
  // Taken as they are parsed, so that an error knows its row.
  const onRecord = ({ record: cells, raw }: { record: string[]; raw: string }): null => {
    if (next > 1 || !DECLARATION.test(raw.trim()))
      rows.push({ line: next, cells, rest: cells.slice(1).join(delimiter), raw });
    next += 1 + countLineEnds(cells);
    return null;
  };
  const parser = parse({
    ...LAYOUT,
    delimiter,
    raw: true,
    quote: quotes === false ? false : '"',
    on_record: onRecord as never,
  });
  try {
    // No record comes out of the parser, so its end is all that there is to wait for.
    parser.on('error', () => undefined).resume();
    for await (const piece of source.pieces()) {
      await promisify(
        parser.write.bind(parser) as (piece: string, done: (error?: Error | null) => void) => void,
      )(piece);
      if (rows.length >= ROWS_A_BATCH) yield rows.splice(0);
    }
    await finished(parser.end());
    yield rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const what =
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'a quoted cell is not closed'
        : 'a quote lies within a cell, and is not doubled';
    throw source.fault(next, `${what}; if quotes are just text here, pass --no-quotes`);
  }
}
