// Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending.
import { constants } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { LanepackError } from '../base/error';
import { fileError } from './file-error';

const SNIFFED_BYTES = 4;

function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && third !== 0 && fourth === 0))
    return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && third === 0 && fourth !== 0))
    return 'utf-16be';
  return 'utf-8';
}

export interface TextOptions {
  /** Default: UTF-8 or UTF-16, whichever it is. */
  encoding?: string | undefined;
  /** Bytes that are not of the encoding are an error. Otherwise they become U+FFFD. */
  strict?: boolean;
}

export class NotTextError extends LanepackError {}

/** Pieces of text, cut anywhere, in which every line ends in LF. `name` is for errors. */
export async function* readText(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  { encoding, strict = false }: TextOptions = {},
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let afterReturn = false;
  let line = 1;
  const decode = (chunk: Uint8Array, stream: boolean): string => {
    decoder ??= new TextDecoder(encoding ?? encodingOf(chunk), { fatal: strict });
    let piece: string;
    let valid = true;
    try {
      piece = decoder.decode(chunk, { stream });
    } catch {
      piece = new TextDecoder(decoder.encoding).decode(chunk);
      valid = false;
    }
    if (piece.includes('\0'))
      throw new NotTextError(
        'ERR_FILE',
        `${name} is not UTF-8 or UTF-16 text: it holds a NUL. If it is binary, see --format`,
      );
    const text = (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).replace(/\r\n?/g, '\n');
    if (piece !== '') afterReturn = piece.endsWith('\r');
    // The chunk may start inside a character.
    const end = valid ? text.length : Math.max(0, text.indexOf('\ufffd', line > 1 ? 3 : 0));
    for (let at = text.indexOf('\n'); strict && at >= 0 && at < end; at = text.indexOf('\n', at + 1)) line++;
    if (valid) return text;
    throw new LanepackError(
      'ERR_FILE',
      `${name}, line ${line}: this is not ${decoder.encoding} text; convert it, or name its encoding with --encoding`,
    );
  };

  try {
    let start: Uint8Array | undefined = new Uint8Array(0);
    for await (const chunk of bytes) {
      if (start && (start = Buffer.concat([start, chunk])).length < SNIFFED_BYTES) continue;
      yield decode(start ?? chunk, true);
      start = undefined;
    }
    yield decode(start ?? new Uint8Array(0), false);
  } catch (cause) {
    throw fileError('read', name, cause);
  }
}

/** `what` names the text, for the error. */
export function joinText(start: string, more: string, what: string): string {
  if (start.length + more.length <= constants.MAX_STRING_LENGTH) return start + more;
  throw new LanepackError(
    'ERR_LIMIT',
    `${what} is longer than the ${constants.MAX_STRING_LENGTH} characters that a string holds`,
  );
}

/** Batches of lines, without their endings. */
export async function* readLines(
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  options?: TextOptions,
): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const piece of readText(bytes, name, options)) {
    const lines = piece.split('\n');
    lines[0] = joinText(unfinished, lines[0], `a line of ${name}`);
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  if (unfinished !== '') yield [unfinished];
}
