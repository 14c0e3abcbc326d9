// Files of queries, each with an id.
import { quoted } from '../print';
import { readTrecDocuments } from './documents';
import { fieldOf, idOf, keysIn, readJsonRecords } from './json';
import { ownTextOf, readSgmlRecords } from './sgml';
import { converted, type Source } from './source';
import { columnOf, nameOf, openTable, startsLikeHeader, type TableFlags } from './table';
import type { Row } from './tsv';

export const QUERY_FORMATS = ['lines', 'tsv', 'csv', 'jsonl', 'trec', 'pisa'] as const;
export type QueryFormat = (typeof QUERY_FORMATS)[number];

export interface QueryFlags extends TableFlags {
  queryFormat?: QueryFormat | undefined;
  queryField?: string | undefined;
  /** Quotes then mean a phrase. */
  syntax?: boolean | undefined;
}

export interface NamedQuery {
  id: string;
  text: string;
  line: number;
}

type Queries = AsyncGenerator<NamedQuery[]>;

const ID_NAMES = ['qid', 'query_id', 'queryid', 'id', '_id', 'topic_id', 'topic', 'number', 'num'];
const TEXT_NAMES = ['query', 'text', 'title', 'question', 'contents'];
const TREC_LABEL = /^(number|topic|description|narrative)\s*:\s*/i;

function readTopics(source: Source, { queryField }: QueryFlags): Queries {
  const element = /<(top|topic|doc)[\s>]/i.exec(source.start)?.[1].toLowerCase() ?? 'top';
  // CACM's are like documents.
  if (element === 'doc')
    return converted(readTrecDocuments(source, {}), ({ id, contents, line }) => ({
      id: String(id),
      text: contents,
      line,
    }));
  return converted(readSgmlRecords(source, element), (record) => {
    const own = (name: string): string => ownTextOf(record, name.toLowerCase()).replace(TREC_LABEL, '');
    const id = own('num') || own('number') || record.attributes.number;
    const text = queryField === undefined ? own('title') || own('query') : own(queryField);
    if (!id) throw source.fault(record.line, 'this topic has no <num>');
    if (text === '')
      throw source.fault(
        record.line,
        `this topic has no <${queryField ?? 'title'}>; pass --query-field to name another element`,
      );
    // The judgments of topic 051 name it 51.
    return { id: id.replace(/^0+(?=\d+$)/, ''), text, line: record.line };
  });
}

function readJson(source: Source, { queryField }: QueryFlags): Queries {
  let count = 0;
  return converted(readJsonRecords(source), ({ line, fields }) => {
    const firstOf = (names: string[]): unknown =>
      names.map((name) => fieldOf(fields, name)).find((value) => value !== undefined);
    const [given, text] = [firstOf(ID_NAMES), firstOf(queryField === undefined ? TEXT_NAMES : [queryField])];
    if (typeof text !== 'string')
      throw source.fault(
        line,
        `there is no text in a field ${quoted(queryField ?? 'query')}; pass --query-field with one of ${keysIn(fields)}`,
      );
    if (++count === 1 && given === undefined)
      source.notify(`${source.name} has no field 'id', so its queries are numbered from 1`);
    const id = given === undefined ? String(count) : idOf(given);
    if (id === undefined)
      throw source.fault(line, `expected the id to be a string or an integer, but got ${quoted(given)}`);
    return { id, text, line };
  });
}

/** An id and a colon, if there is one, and then terms between white space. */
function readPisa(source: Source): Queries {
  return source.byLine<NamedQuery>((text, line, out) => {
    const colon = text.indexOf(':');
    if (text.trim() !== '')
      out.push({
        id: colon < 0 ? String(line) : text.slice(0, colon).trim(),
        text: text.slice(colon + 1),
        line,
      });
  });
}

/** A line with no tab: a number and a colon, as in TREC's efficiency topics, or else just a query. */
function bareLineReader(
  source: Source,
  { queryFormat }: QueryFlags,
): (text: string, line: number) => NamedQuery {
  const lines = source.firstLines;
  if (queryFormat === undefined && lines.length > 0 && /^[^\s:\d]+\d[^\s:]*:/.test(lines[0]))
    throw source.fault(
      1,
      `${quoted(lines[0])} could start with an id, or with a word; pass --query-format pisa for an id, or --query-format lines`,
    );
  // The Million Query track puts a priority after the number.
  const opening = lines.every((line) => /^\s*\d+:[1-4]:/.test(line)) ? /^(\d+):(?:[1-4]:)?/ : /^(\d+):/;
  return (text, line) => {
    const found = opening.exec(text);
    return { id: found?.[1] ?? String(line), text: text.slice(found?.[0].length), line };
  };
}

async function* readTable(source: Source, isCsv: boolean, flags: QueryFlags): Queries {
  const textNames = flags.queryField === undefined ? TEXT_NAMES : [nameOf(flags.queryField)];
  const isHeader = (names: string[]): boolean =>
    textNames.some((name) => names.includes(name)) &&
    (ID_NAMES.some((name) => names.includes(name)) || (isCsv && names.length === 1));
  const table = await openTable(source, isCsv, flags, isHeader);
  const { header, sample } = table;
  if (header) {
    const [id, text] = [ID_NAMES, textNames].map((names) =>
      names.map((name) => columnOf(source, header, name)).find((column) => column >= 0),
    );
    yield* converted(table.rows, ({ line, cells }) => ({
      id: id === undefined ? String(line) : cells[id],
      text: cells[text ?? 0],
      line,
    }));
    return;
  }
  const first = sample.at(0);
  if (
    first &&
    (flags.queryField !== undefined ||
      (flags.header !== false &&
        first.cells.length > 1 &&
        (ID_NAMES.includes(nameOf(first.cells[0])) || (isCsv && startsLikeHeader(table)))))
  )
    throw source.fault(
      first.line,
      "expected a header with 'id' and the text's column; pass --query-field to name that, or --no-header",
    );
  const readBare = bareLineReader(source, flags);
  yield* converted(table.rows, ({ line, cells, rest, raw }: Row) => {
    if (cells.length === 1 || (cells[0] === '' && !isCsv))
      return readBare(isCsv ? cells[0] : raw.trim(), line);
    // Under the query syntax, quotes around the text alone are a phrase's.
    const keepsQuotes =
      isCsv || cells.length > 2 || (flags.syntax && !raw.startsWith('"') && !cells[1].includes('"'));
    return { id: cells[0], text: keepsQuotes ? rest : cells[1], line };
  });
}

function formatOf(source: Source, flags: QueryFlags): QueryFormat {
  const { name, start, firstLines: lines } = source;
  if (/^\s*(\[\s*)?\{\s*"/.test(start) || /\.(jsonl|ndjson|json)(\.gz)?$/i.test(name)) return 'jsonl';
  if (/^\s*<(top|topic|doc)[\s>]/im.test(start) || /^\s*<[^]*<topic[\s>]/i.test(start)) return 'trec';
  if (/\.csv(\.gz)?$/i.test(name)) return 'csv';
  if (lines.length === 0 || start.includes('\t') || flags.delimiter !== undefined) return 'lines';
  const hasIdName = (line: string): boolean =>
    line.split(/[,;|]/).some((cell) => ID_NAMES.includes(nameOf(cell.replaceAll('"', ''))));
  if (/[,;|]/.test(lines[0]) && hasIdName(lines[0]) && lines.every((line) => /[,;|]/.test(line)))
    return 'csv';
  if (lines.every((line) => /^"?[\w-]{0,20}\d[\w-]{0,20}"?[,;|]/.test(line)))
    throw source.fault(
      1,
      `${quoted(lines[0])} could be an id and a query, or just a query; pass --query-format csv, or --query-format lines`,
    );
  return 'lines';
}

/** All of them, so that a fault shows before any is answered. */
export async function readQueries(source: Source, flags: QueryFlags): Promise<NamedQuery[]> {
  const format = flags.queryFormat ?? formatOf(source, flags);
  const readers: Partial<Record<QueryFormat, typeof readJson>> = {
    trec: readTopics,
    jsonl: readJson,
    pisa: readPisa,
  };
  const byId = new Map<string, NamedQuery>();
  for await (const queries of readers[format]?.(source, flags) ??
    readTable(source, format === 'csv', flags)) {
    for (const query of queries) {
      const earlier = byId.get(query.id);
      if (query.id === '') throw source.fault(query.line, 'the id is empty');
      if (earlier)
        throw source.fault(
          query.line,
          `the id ${quoted(query.id)} is that of the query on line ${earlier.line} too`,
        );
      byId.set(query.id, query);
    }
  }
  if (byId.size === 0) source.notify(`${source.name} has no queries`);
  return [...byId.values()];
}
