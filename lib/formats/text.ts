// Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending.
import { TextDecoder } from 'node:util';
import { LanepackError } from '../error';
import { fileError } from './file-error';

const SNIFFED_BYTES = 4;

function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && third !== 0 && fourth === 0))
    return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && third === 0 && fourth !== 0))
    return 'utf-16be';
  return 'utf-8';
}

/** Pieces of text, cut anywhere. Bytes that are not of the encoding become U+FFFD. */
async function* decode(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of bytes) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
    } else if ((start = Buffer.concat([start, chunk])).length >= SNIFFED_BYTES) {
      decoder = new TextDecoder(encodingOf(start));
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : new TextDecoder(encodingOf(start)).decode(start);
}

/** Pieces of text, cut anywhere, in which every line ends in LF. `name` is for errors. */
export async function* readText(bytes: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string> {
  let afterReturn = false;
  try {
    for await (const piece of decode(bytes)) {
      if (piece.includes('\0'))
        throw new LanepackError('ERR_FILE', `${name} is not UTF-8 or UTF-16 text: it holds a NUL`);
      yield (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).replace(/\r\n?/g, '\n');
      if (piece !== '') afterReturn = piece.endsWith('\r');
    }
  } catch (cause) {
    throw fileError('read', name, cause);
  }
}

/** Batches of lines, without their endings. */
export async function* readLines(bytes: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const piece of readText(bytes, name)) {
    const lines = piece.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    yield lines;
  }
  if (unfinished !== '') yield [unfinished];
}
