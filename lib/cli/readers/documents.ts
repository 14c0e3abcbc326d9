// Documents in JSON Lines, TSV or a folder of text files.
import fs from 'node:fs';
import path from 'node:path';
import { LanepackError, type Document } from '../..';
import { fileError } from '../../files/file-error';
import { LongText } from '../../files/long-text';
import { NotTextError, readLines, readText } from '../../files/text';
import { quoted } from '../print';

export interface DocumentOptions {
  idField: string;
  contentsField: string;
  /** Default: UTF-8 or UTF-16, whichever it is. */
  encoding: string | undefined;
  notify: (message: string) => void;
}

/** `place` names it in errors. */
export type PlacedDocument = Document & { place: string };

const fault = (place: string, what: string): LanepackError =>
  new LanepackError('ERR_INVALID_VALUE', `${place}: ${what}`);

/**
 * What `parse` makes of each line that is not blank. A line may be hundreds of megabytes, and a waiting generator
 * keeps all that it has touched. So only `parse` sees the line, which can then go while its result is used.
 */
export async function* parseLines<Item>(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  encoding: string | undefined,
  parse: (line: string, place: string, number: number) => Item | undefined,
): AsyncGenerator<Item> {
  let number = 0;
  const take = (lines: string[], i: number): Item | undefined => {
    const line = lines[i];
    lines[i] = '';
    number++;
    return line.trim() === '' ? undefined : parse(line, `${name}, line ${number}`, number);
  };
  for await (const lines of readLines(bytes, name, { encoding, strict: true })) {
    for (let i = 0; i < lines.length; i++) {
      const item = take(lines, i);
      if (item !== undefined) yield item;
    }
  }
}

export function readJsonLines(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  options: DocumentOptions,
): AsyncGenerator<PlacedDocument> {
  return parseLines(bytes, name, options.encoding, (line, place) => {
    let record: unknown;
    try {
      record = JSON.parse(line);
    } catch (error) {
      throw fault(place, `expected one JSON object a line: ${(error as Error).message}`);
    }
    if (typeof record !== 'object' || record === null || Array.isArray(record))
      throw fault(
        place,
        `expected one JSON object a line, but got ${Array.isArray(record) ? 'an array' : quoted(record)}`,
      );
    const fields = record as Record<string, unknown>;
    const field = (key: string, flag: string): unknown => {
      if (Object.hasOwn(fields, key)) return fields[key];
      throw fault(
        place,
        `there is no field ${quoted(key)}; pass ${flag} with one of ${Object.keys(fields).map(quoted).join(', ')}`,
      );
    };
    return {
      id: field(options.idField, '--id-field') as string,
      contents: field(options.contentsField, '--contents-field') as string,
      place,
    };
  });
}

const HEADER_SEARCH_ROWS = 10;

/** No pattern, since one that repeats a choice runs out of stack on a long cell. */
function unquoted(cell: string): string {
  const trimmed = cell.trim();
  if (trimmed.length < 2 || !trimmed.startsWith('"') || !trimmed.endsWith('"')) return trimmed;
  const inner = trimmed.slice(1, -1);
  for (let at = inner.indexOf('"'); at >= 0; at = inner.indexOf('"', at + 2)) {
    if (inner[at + 1] !== '"') return trimmed;
  }
  return inner.replaceAll('""', '"');
}

/** One at a time, since a line may have more than an array holds. */
function* cellsOf(line: string): Generator<[column: number, cell: string]> {
  for (let column = 0, at = 0; at <= line.length; column++) {
    const tab = line.indexOf('\t', at);
    const end = tab < 0 ? line.length : tab;
    yield [column, line.slice(at, end)];
    at = end + 1;
  }
}

interface Header {
  columns: number;
  /** Of the id and of the contents, or -1. */
  wanted: number[];
}

function asHeader(line: string, names: string[]): Header {
  const header = { columns: 0, wanted: names.map(() => -1) };
  // Each character of a name takes at most two, when it is a quote.
  const longest = 2 + 2 * Math.max(...names.map(({ length }) => length));
  for (const [column, cell] of cellsOf(line)) {
    const name = cell.trim().length <= longest ? unquoted(cell).toLowerCase() : undefined;
    header.wanted = header.wanted.map((known, i) => (known < 0 && names[i] === name ? column : known));
    header.columns++;
  }
  return header;
}

/** The contents keep their quotes and tabs, which separate words just as well. */
function readRow(line: string, header: Header | undefined, place: string): [id: string, contents: string] {
  const wrongCount = (count: number): LanepackError =>
    fault(place, `expected ${header?.columns ?? 2} columns between tabs, but got ${count}`);
  if (!header) {
    const tab = line.indexOf('\t');
    if (tab < 0) throw wrongCount(1);
    return [unquoted(line.slice(0, tab)), line.slice(tab + 1)];
  }
  let [id, contents, count, overflows] = ['', '', 0, false];
  for (const [column, cell] of cellsOf(line)) {
    if (column === header.wanted[0]) id = unquoted(cell);
    if (column === header.wanted[1]) contents = cell;
    overflows ||= column >= header.columns && unquoted(cell) !== '';
    count++;
  }
  if (count < header.columns || overflows) throw wrongCount(count);
  return [id, contents];
}

/** An id, a tab and the contents; or any columns, under a header that names the two. */
export async function* readTsv(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  options: DocumentOptions,
): AsyncGenerator<PlacedDocument> {
  const names = [options.idField, options.contentsField].map((field) => field.toLowerCase());
  let header: Header | undefined;
  let rows = 0;
  let title: string | undefined;
  yield* parseLines(bytes, name, options.encoding, (line, place) => {
    const first = rows === 0 && !header;
    const candidate = rows < HEADER_SEARCH_ROWS && !header ? asHeader(line, names) : undefined;
    if (candidate?.wanted.every((column) => column >= 0)) {
      if (!first) throw fault(place, 'this is a header, but rows come before it; remove them');
      header = candidate;
    } else if (first && title === undefined && candidate?.columns === 1) {
      title = place;
      options.notify(`skipped ${place}, which has no tab, as a title: ${quoted(line)}`);
    } else if (first && (candidate?.wanted[0] === 0 || names.join() !== 'id,contents')) {
      throw fault(
        place,
        `expected a header with ${names.map(quoted).join(' and ')}; pass --id-field and --contents-field to name the columns`,
      );
    } else {
      rows++;
      const [id, contents] = readRow(line, header, place);
      if (id === '') throw fault(place, 'the id is empty');
      return { id, contents, place };
    }
    return undefined;
  });
  if (title !== undefined && rows === 0 && !header)
    throw fault(title, 'expected an id, a tab and the contents');
}

/** Each file, in path order, is a document whose id is its path within the folder. Hidden ones are left out. */
export async function* readFolder(
  folder: string,
  options: DocumentOptions,
  within = '',
): AsyncGenerator<PlacedDocument> {
  const here = path.join(folder, within);
  const entries = await fs.promises.readdir(here, { withFileTypes: true }).catch((cause: unknown) => {
    throw fileError('read', here, cause);
  });
  for (const entry of entries
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const id = path.posix.join(within, entry.name);
    const place = path.join(folder, id);
    if (entry.isDirectory()) {
      yield* readFolder(folder, options, id);
    } else if (!fs.statSync(place, { throwIfNoEntry: false })?.isFile()) {
      options.notify(`skipped ${place}, which is not a regular file`);
    } else {
      const contents = new LongText(place);
      try {
        for await (const piece of readText(fs.createReadStream(place), place, {
          encoding: options.encoding,
          strict: true,
        }))
          contents.add(piece);
      } catch (error) {
        if (!(error instanceof NotTextError)) throw error;
        options.notify(`skipped ${place}, which is not text`);
        continue;
      }
      yield { id, contents: contents.take(), place };
    }
  }
}
