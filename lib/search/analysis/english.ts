// The standard analyzer, without possessives and stop words, and with Porter's stems.
import type { Analyzer } from './analyzer';
import { fold, standard, wordsOfFolded } from './standard';
import { asciiWordsOf } from './words';

// Lucene's, so that rankings can be compared.
const STOP_WORDS = new Set(
  'a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with'.split(
    ' ',
  ),
);
const POSSESSIVE = /(?<=[\p{L}\p{M}\p{N}])['’]s(?![\p{L}\p{M}\p{N}])/gu;
// No English word is longer, and the stemmer's patterns are slow on long ones. inverter.cpp has the same limit.
const STEMMED = /^[a-z0-9]{1,64}$/;

// The web has no `require`, but its bundle has the stemmer inside.
declare const require: (name: string) => unknown;

let porter: ((word: string) => string) | undefined;

function stem(word: string): string {
  if (STOP_WORDS.has(word)) return '';
  // Its later releases have the same stems, but are ES modules, which Node 20.17 cannot require.
  porter ??= require('stemmer') as (word: string) => string;
  return STEMMED.test(word) ? porter(word) : word;
}

export const english: Analyzer = {
  ...standard,
  name: 'english',
  wordsOf: (text) =>
    (text.includes("'") ? undefined : asciiWordsOf(text)) ??
    wordsOfFolded(fold(text).replace(POSSESSIVE, '')),
  stem,
};
