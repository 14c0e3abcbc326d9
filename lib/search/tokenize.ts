import { unexpected } from '../base/arguments';

export type Tokenizer = (text: string) => Iterable<string>;

// V8 keeps a way back from each letter that a pattern repeats, and runs out of stack at a few million. So a word
// is matched in runs of up to this many.
const MAX_RUN = 4096;
const RUN = new RegExp(`[\\p{L}\\p{M}\\p{N}]{1,${MAX_RUN}}`, 'gu');
const SEPARATOR = /[^\p{L}\p{M}\p{N}]/gu;
// UTF-8 cannot hold half of a surrogate pair, and C++ gets tokens with a NUL after each.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** The index of the first character from `from` on that is no part of a word, or else the length. */
export function nextSeparator(text: string, from: number): number {
  SEPARATOR.lastIndex = from;
  return SEPARATOR.exec(text)?.index ?? text.length;
}

function wordsOf(text: string): string[] {
  const runs = text.match(RUN) ?? [];
  if (runs.every((run) => run.length < MAX_RUN)) return runs;
  const words = [];
  for (let at = 0, end; at < text.length; at = SEPARATOR.lastIndex || text.length) {
    end = nextSeparator(text, at);
    if (end > at) words.push(text.slice(at, end));
  }
  return words;
}

/** Lower-cased runs of Unicode letters, marks and digits, after NFC normalisation. */
export function defaultTokenize(text: string): string[] {
  return wordsOf(text.normalize('NFC')).map((word) => word.toLowerCase());
}

export function isStorable(text: string): boolean {
  return !UNSTORABLE.test(text);
}

export function requireTokenizer(tokenize: Tokenizer | undefined): void {
  if (tokenize !== undefined && typeof tokenize !== 'function')
    throw unexpected('tokenize', 'a function', tokenize);
}

export function toTerms(terms: unknown, name: string, expected = 'an array of strings'): string[] {
  if (typeof terms !== 'object' || terms === null || !(Symbol.iterator in terms))
    throw unexpected(name, expected, terms);
  const all = [...(terms as Iterable<unknown>)];
  const wrong = all.findIndex((term) => typeof term !== 'string');
  if (wrong >= 0) throw unexpected(`item ${wrong} of ${name}`, 'a string', all[wrong]);
  return all as string[];
}
