// From a user's document to the text that the builder takes.
import { constants } from 'node:buffer';
import { describe, unexpected } from '../base/arguments';
import { LanepackError } from '../base/error';
import { defaultTokenize, isStorable, nextSeparator, toTerms, type Tokenizer } from './tokenize';

export interface Document {
  /** Unique in the index. A number is stored as its decimal string. */
  id: string | number;
  contents: string;
}

/** ASCII text that C++ cuts itself, several times as fast; or else tokens that each end in a NUL. */
export type Slice = { ascii: string; more: boolean } | { tokens: string };

export interface PreparedDocument {
  id: string;
  slices: Iterable<Slice>;
}

// A long document goes in slices, so that it is never copied whole and the event loop turns meanwhile.
const SLICE_LENGTH = 1 << 16;
// Normalising and lower-casing make a text at most this many times as long.
const MAX_GROWTH = 6;

function* asciiSlices(text: string): Generator<Slice> {
  for (let at = 0; at < text.length; at += SLICE_LENGTH)
    yield { ascii: text.slice(at, at + SLICE_LENGTH), more: at + SLICE_LENGTH < text.length };
}

function joined(tokens: () => string[], text: string): Slice {
  try {
    return { tokens: tokens().concat('').join('\0') };
  } catch (cause) {
    if ((cause as Error).name !== 'RangeError') throw cause;
    throw new LanepackError('ERR_LIMIT', `the terms of ${describe(text)} are longer than a string can be`, {
      cause,
    });
  }
}

/** A cut before a separator changes no token, since normalisation never joins one to what comes before it. */
function* cutBetweenWords(text: string): Generator<string> {
  for (let at = 0; at < text.length;) {
    // Not within a surrogate pair.
    const least = at + SLICE_LENGTH + Number((text.codePointAt(at + SLICE_LENGTH - 1) ?? 0) > 0xffff);
    yield text.slice(at, (at = nextSeparator(text, least)));
  }
}

function* tokenSlices(text: string): Generator<Slice> {
  for (const part of cutBetweenWords(text)) yield joined(() => defaultTokenize(part), part);
}

function slicesOf(contents: string, tokenize: Tokenizer | undefined): Iterable<Slice> {
  if (tokenize) {
    const tokens = toTerms(tokenize(contents), 'the result of tokenize');
    const wrong = tokens.find((token) => !isStorable(token));
    if (wrong !== undefined) throw unexpected('each token', 'well-formed text with no NUL', wrong);
    return [joined(() => tokens, contents)];
  }
  if (Buffer.byteLength(contents) === contents.length)
    return contents.length <= SLICE_LENGTH ? [{ ascii: contents, more: false }] : asciiSlices(contents);
  // A failure has to come now, before any of the document is added.
  for (const part of contents.length > constants.MAX_STRING_LENGTH / MAX_GROWTH
    ? cutBetweenWords(contents)
    : []) {
    if (part.length > constants.MAX_STRING_LENGTH / MAX_GROWTH) return [...tokenSlices(contents)];
  }
  return tokenSlices(contents);
}

/** Checks everything that could fail. */
export function prepare(document: Document, tokenize: Tokenizer | undefined): PreparedDocument {
  if (typeof document !== 'object' || (document as unknown) === null)
    throw unexpected('document', '{ id, contents }', document);
  const { id, contents } = document;
  if (typeof id !== 'string' && !Number.isSafeInteger(id))
    throw unexpected('id', 'a string or a safe integer', id);
  if (typeof contents !== 'string') throw unexpected('contents', 'a string', contents);
  return { id: String(id), slices: slicesOf(contents, tokenize) };
}
