// Documents in JSON Lines, TSV or a folder of text files.
import fs from 'node:fs';
import path from 'node:path';
import { describe } from '../../base/arguments';
import { LanepackError, messageOf } from '../../base/error';
import type { Document } from '../../search/writer';
import { fileError } from '../../files/file-error';
import { joinText, NotTextError, readLines, readText } from '../../files/text';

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

/** The lines that are not blank. */
export async function* placedLines(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  encoding?: string,
): AsyncGenerator<{ line: string; number: number; place: string }> {
  let number = 0;
  for await (const lines of readLines(bytes, name, { encoding, strict: true })) {
    for (const line of lines) {
      number++;
      if (/\S/.test(line)) yield { line, number, place: `${name}, line ${number}` };
    }
  }
}

export async function* readJsonLines(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  options: DocumentOptions,
): AsyncGenerator<PlacedDocument> {
  for await (const { line, place } of placedLines(bytes, name, options.encoding)) {
    let record: unknown;
    try {
      record = JSON.parse(line);
    } catch (error) {
      throw fault(place, `expected one JSON object a line: ${messageOf(error)}`);
    }
    if (typeof record !== 'object' || record === null || Array.isArray(record))
      throw fault(place, `expected one JSON object a line, but got ${describe(record)}`);
    const fields = record as Record<string, unknown>;
    const field = (key: string, flag: string): unknown => {
      if (Object.hasOwn(fields, key)) return fields[key];
      throw fault(
        place,
        `there is no field ${describe(key)}; pass ${flag} with one of ${Object.keys(fields).map(describe).join(', ')}`,
      );
    };
    yield {
      id: field(options.idField, '--id-field') as string,
      contents: field(options.contentsField, '--contents-field') as string,
      place,
    };
  }
}

const HEADER_SEARCH_ROWS = 10;
const QUOTED = /^"((?:[^"]|"")*)"$/;
const unquoted = (cell: string): string => QUOTED.exec(cell.trim())?.[1].replaceAll('""', '"') ?? cell.trim();

/** An id, a tab and the contents; or any columns, under a header that names the two. */
export async function* readTsv(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  options: DocumentOptions,
): AsyncGenerator<PlacedDocument> {
  const wanted = [options.idField, options.contentsField].map((field) => field.toLowerCase());
  let header: string[] | undefined;
  let rows = 0;
  let title: string | undefined;
  for await (const { line, place } of placedLines(bytes, name, options.encoding)) {
    const cells = line.split('\t').map(unquoted);
    const first = rows === 0 && !header;
    const names = rows < HEADER_SEARCH_ROWS && !header ? cells.map((cell) => cell.toLowerCase()) : [];
    if (wanted.every((field) => names.includes(field))) {
      if (!first) throw fault(place, 'this is a header, but rows come before it; remove them');
      header = names;
    } else if (first && title === undefined && cells.length === 1) {
      title = place;
      options.notify(`skipped ${place}, which has no tab, as a title: ${describe(line)}`);
    } else if (first && (names[0] === wanted[0] || wanted.join() !== 'id,contents')) {
      throw fault(
        place,
        `expected a header with ${wanted.map(describe).join(' and ')}; pass --id-field and --contents-field to name the columns`,
      );
    } else if (
      header ? cells.length < header.length || cells.slice(header.length).some(Boolean) : cells.length < 2
    ) {
      throw fault(place, `expected ${header?.length ?? 2} columns between tabs, but got ${cells.length}`);
    } else {
      rows++;
      const [id, contents] = header
        ? wanted.map((field) => cells[header?.indexOf(field) ?? 0])
        : [cells[0], cells.slice(1).join('\t')];
      if (id === '') throw fault(place, 'the id is empty');
      yield { id, contents, place };
    }
  }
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
      let contents = '';
      try {
        for await (const piece of readText(fs.createReadStream(place), place, {
          encoding: options.encoding,
          strict: true,
        }))
          contents = joinText(contents, piece, place);
      } catch (error) {
        if (!(error instanceof NotTextError)) throw error;
        options.notify(`skipped ${place}, which is not text`);
        continue;
      }
      yield { id, contents, place };
    }
  }
}
