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

/** Batches of lines, without their endings. `name` is for errors. */
export async function* readLines(bytes: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<string[]> {
  let unfinished = '';
  let afterReturn = false;
  try {
    for await (const piece of decode(bytes)) {
      if (piece.includes('\0'))
        throw new LanepackError('ERR_FILE', `${name} is not UTF-8 or UTF-16 text: it holds a NUL`);
      const lines = (afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece).split(/\r\n?|\n/);
      if (piece !== '') afterReturn = piece.endsWith('\r');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      yield lines;
    }
  } catch (cause) {
    throw fileError('read', name, cause);
  }
  if (unfinished !== '') yield [unfinished];
}
