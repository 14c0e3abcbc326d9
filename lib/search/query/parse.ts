import { unexpected } from '../../base/arguments';
import { nextMatch } from '../analysis/words';
import type { BooleanQuery, Query } from './compile';

// Phones and word processors curl quotes, and turn hyphens into dashes.
const QUOTE = /["“”„«»＂]/g;
const SPACE = /\s/g;
const NOT_SPACE = /\S/g;
const SPACE_OR_QUOTE = /[\s"“”„«»＂]/g;
const SIGNS: Record<string, 'must' | 'not' | undefined> = { '+': 'must', '-': 'not', '−': 'not', '–': 'not' };
const TAG = 'tag:';
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const LAST_WORD = /[\p{L}\p{M}\p{N}]{1,256}$/u;

const isQuote = (character: string): boolean => nextMatch(QUOTE, character, 0) < character.length;

/** The text from `at` to the next `ending`, or to its end; and where that is. */
function readUpTo(ending: RegExp, text: string, at: number): [string, number] {
  const end = nextMatch(ending, text, at);
  return [text.slice(at, end), end];
}

/** What follows the quote at `at`, up to the next one or the end; and where to go on. */
function readQuoted(text: string, at: number): [string, number] {
  const [quoted, end] = readUpTo(QUOTE, text, at + 1);
  return [quoted, end + 1];
}

/** No term holds punctuation, so "e-mai*" is the word "e" and the prefix "mai". */
function queryOfWord(word: string): Query {
  let end = word.length;
  while (word[end - 1] === '*') end--;
  const prefix = end < word.length ? LAST_WORD.exec(word.slice(Math.max(0, end - 256), end))?.[0] : undefined;
  if (prefix === undefined) return word;
  const before = word.slice(0, end - prefix.length);
  return WORD_CHARACTER.test(before) ? { must: [before, { prefix }] } : { prefix };
}

/** The clause at `at`, if it has any word; and where to go on. */
function readClause(text: string, at: number): [Query | undefined, number] {
  const value = at + TAG.length;
  if (text.slice(at, value).toLowerCase() === TAG && text.charAt(value).trim() !== '') {
    const [tag, next] = isQuote(text[value]) ? readQuoted(text, value) : readUpTo(SPACE, text, value);
    return [{ tag }, next];
  }
  if (isQuote(text.charAt(at))) {
    const [phrase, next] = readQuoted(text, at);
    return [WORD_CHARACTER.test(phrase) ? { phrase } : undefined, next];
  }
  const [word, end] = readUpTo(SPACE_OR_QUOTE, text, at);
  return [WORD_CHARACTER.test(word) ? queryOfWord(word) : undefined, end];
}

/**
 * Reads what a person typed: `+must -not "a phrase" prefix* tag:value`. No text is an error. A tag narrows the hits of
 * the other words.
 *
 * @example
 * parseQuery('+cat -"hot dog"'); // => { must: ['cat'], not: [{ phrase: 'hot dog' }] }
 */
export function parseQuery(text: string): BooleanQuery {
  if (typeof text !== 'string') throw unexpected('text', 'a string', text);
  const query: Partial<Record<'must' | 'should' | 'not' | 'filter', Query[]>> = {};
  for (let at = nextMatch(NOT_SPACE, text, 0); at < text.length;) {
    const sign = SIGNS[text[at]];
    const [clause, next] = readClause(text, sign ? at + 1 : at);
    const isTag = typeof clause === 'object' && 'tag' in clause;
    if (clause !== undefined)
      (query[isTag && sign !== 'not' ? 'filter' : (sign ?? 'should')] ??= []).push(clause);
    at = nextMatch(NOT_SPACE, text, next);
  }
  // Beside a filter alone, the words would only add score.
  const { should, ...rest } = query;
  return should && rest.filter && !rest.must ? { must: [{ should }], ...rest } : query;
}
