import type { ValueType } from '../..';
import { quoted } from '../print';
import type { TypedValues } from '../types';
import { parseInteger, toArray } from './integer-value';
import type { Source } from './source';
import { columnOf, nameOf, namesIn, openTable, type TableFlags } from './table';

const TOTAL = /^((grand )?totals?|sum):?$/i;

/** The integers of one column of a table, which has a header. */
export async function* readColumn(
  source: Source,
  name: string,
  type: ValueType,
  flags: TableFlags,
): AsyncGenerator<TypedValues> {
  const { header, sample, rows } = await openTable(source, true, flags, (names) =>
    names.includes(nameOf(name)),
  );
  if (!header) {
    const first = sample.find(({ cells }) => cells.filter(Boolean).length > 1) ?? sample.at(0);
    throw source.fault(
      first?.line ?? 1,
      `there is no column ${quoted(name)}${first ? `; pass --column with one of ${namesIn(first)}` : ''}`,
    );
  }
  const column = columnOf(source, header, name);
  let totalLine = undefined as number | undefined;
  for await (const batch of rows) {
    const values = batch.map(({ line, cells }) => {
      if (cells[column] === '') throw source.fault(line, `a value is missing in the column ${quoted(name)}`);
      totalLine = cells.some((cell) => TOTAL.test(cell)) ? line : undefined;
      return parseInteger(cells[column], type, (what) => source.fault(line, what));
    });
    yield toArray(values, type);
  }
  if (totalLine !== undefined)
    source.notify(
      `${source.name}, line ${totalLine}, looks like a row of totals, and was read as a value; remove it if it is one`,
    );
}
