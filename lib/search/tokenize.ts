import { unexpected } from '../base/arguments';

export type Tokenizer = (text: string) => Iterable<string>;

const WORD = /[\p{L}\p{M}\p{N}]+/gu;
// UTF-8 cannot hold half of a surrogate pair, and C++ gets tokens with a NUL after each.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Lower-cased runs of Unicode letters, marks and digits, after NFC normalisation. */
export function defaultTokenize(text: string): string[] {
  return (text.normalize('NFC').match(WORD) ?? []).map((word) => word.toLowerCase());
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
