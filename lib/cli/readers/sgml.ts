// TREC's documents and topics. They are SGML, whose elements need not close, and often hold broken HTML.
import sax from 'sax';
import { LongText } from '../../files/long-text';
import { quoted } from '../print';
import type { Source } from './source';

export interface Stretch {
  /** The elements that are open, the innermost last. Their names are in lower case. */
  within: string[];
  text: string;
}

export interface SgmlRecord {
  line: number;
  /** Of its own element. */
  attributes: Record<string, string>;
  stretches: Stretch[];
}

// The parser would take all up to the next ">" for a tag.
const NO_TAG =
  /<(?!\/?[a-z][\w:.-]{0,64}(?:\s(?:[^<>"']|"[^<>"]{0,2000}"|'[^<>']{0,2000}'){0,2000})?\/?>|!--|!\[CDATA\[|[!?][a-z][^<>]{0,2000}>)/gi;
// An entity of the file's own, such as the Federal Register's "&hyph;", is no word.
const UNKNOWN_ENTITY = /&[a-z]{2,8};/g;
const MAX_DEPTH = 64;

/** A comment that is never closed would hide the rest. */
function withoutOpenComments(text: string): string {
  const closed = text.lastIndexOf('-->') + 1;
  return text.slice(0, closed) + text.slice(closed).replaceAll('<!--', ' ');
}

function parseRecord(text: string, line: number): SgmlRecord {
  const record: SgmlRecord = { line, attributes: {}, stretches: [] };
  const parser = sax.parser(false, { lowercase: true, position: false, noscript: true });
  let within: string[] = [];
  let depth = 0;
  let unbroken: Stretch | undefined;
  parser.onopentag = ({ name, attributes }): void => {
    if (depth === 0) record.attributes = attributes as Record<string, string>;
    if (depth++ < MAX_DEPTH) within = [...within, name];
    unbroken = undefined;
  };
  parser.onclosetag = (): void => {
    within = within.slice(0, --depth);
    unbroken = undefined;
  };
  parser.ontext = parser.oncdata = (own: string): void => {
    // The parser gives back as text an end tag that nothing opened.
    const words = own
      .replace(/<\/[\w:.-]{1,64}>/g, ' ')
      .replace(UNKNOWN_ENTITY, (entity) => (text.includes(entity) ? ' ' : entity));
    if (unbroken) unbroken.text += words;
    else record.stretches.push((unbroken = { within, text: words }));
  };
  parser.onerror = (): void => void parser.resume();
  parser.write(withoutOpenComments(text).replace(NO_TAG, '&lt;')).close();
  return record;
}

/** Each `element` is cut out before it is parsed, so that a fault in one cannot swallow the next. */
export function readSgmlRecords(source: Source, element: string): AsyncGenerator<SgmlRecord[]> {
  const boundary = new RegExp(`<(/?)${element}(?:\\s[^<>]{0,2000})?>`, 'gi');
  const text = new LongText(`a <${element}> of ${source.name}`);
  let opened = 0;
  let hasTold = false;

  function passOver(outside: string, line: number): void {
    const words = outside.replace(/<[^<>]{0,2000}>/g, '').trim();
    if (words !== '' && !hasTold)
      source.notify(
        `skipped text outside <${element}>, first in ${source.name}, line ${line}: ${quoted(words)}`,
      );
    hasTold ||= words !== '';
  }

  function take(own: string, line: number, out: SgmlRecord[]): void {
    let at = 0;
    for (const { index, 0: tag, 1: slash } of own.includes('<') ? own.matchAll(boundary) : []) {
      if (Boolean(slash) !== opened > 0)
        throw source.fault(
          line,
          slash ? `${tag} closes nothing` : `${tag} opens, but the one on line ${opened} is not closed`,
        );
      if (slash) {
        text.add(own.slice(at, index + tag.length));
        out.push(parseRecord(text.take(), opened));
      } else {
        passOver(own.slice(at, index), line);
      }
      [opened, at] = slash ? [0, index + tag.length] : [line, index];
    }
    if (opened > 0) text.add(`${own.slice(at)}\n`);
    else passOver(own.slice(at), line);
  }

  return source.byLine(take, () => {
    if (opened > 0) throw source.fault(opened, `this <${element}> is not closed`);
  });
}

export const textOf = (stretches: Stretch[]): string =>
  stretches
    .map(({ text }) => text)
    .join(' ')
    .trim();

/** The text that lies right in elements of that name. One that is never closed ends where the next opens. */
export const ownTextOf = ({ stretches }: SgmlRecord, name: string): string =>
  textOf(stretches.filter(({ within }) => within.at(-1) === name));
