// PISA's binary collections. A sequence is a 32-bit little-endian length, then that many 32-bit values.
import fs from 'node:fs';
import { LanepackError } from '../error';
import { fileError } from './file-error';

const READ_WORDS = 1 << 18;

/** Fills `target`, unless the file ends first. Returns the bytes read. */
function fill(fd: number, target: Uint32Array): number {
  let filled = 0;
  while (filled < target.byteLength) {
    const read = fs.readSync(fd, target, filled, Math.min(target.byteLength - filled, 1 << 30), null);
    if (read === 0) break;
    filled += read;
  }
  return filled;
}

/** Each sequence is valid until the next is asked for. */
export function* readSequences(file: string): Generator<Uint32Array> {
  let fd: number | undefined;
  try {
    fd = fs.openSync(file, 'r');
    let bytesLeft = fs.fstatSync(fd).size;
    let buffer = new Uint32Array(READ_WORDS);
    let held = buffer.subarray(0, 0);
    for (let sequence = 1; bytesLeft > 0; sequence++) {
      for (let needed = 1; ; needed = 1 + held[0]) {
        if (4 * needed > bytesLeft) {
          throw new LanepackError(
            'ERR_TRUNCATED',
            `${file} is cut short, or is not a PISA collection: sequence ${sequence} needs ${4 * needed} bytes, but ${bytesLeft} are left`,
          );
        }
        if (held.length < needed) {
          if (buffer.length < needed) buffer = new Uint32Array(needed);
          buffer.set(held);
          held = buffer.subarray(0, held.length + Math.floor(fill(fd, buffer.subarray(held.length)) / 4));
          if (held.length < needed) throw new Error('it shrank while it was being read');
        }
        if (held.length > held[0]) break;
      }
      const length = held[0];
      yield held.subarray(1, 1 + length);
      held = held.subarray(1 + length);
      bytesLeft -= 4 * (1 + length);
    }
  } catch (cause) {
    throw fileError('read', file, cause);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** The lists of a `.docs` file, which opens with the number of documents. */
export function* readDocs(file: string): Generator<Uint32Array> {
  let list = 0;
  for (const ids of readSequences(file)) {
    if (list === 0 && ids.length !== 1) {
      throw new LanepackError(
        'ERR_CORRUPT',
        `${file} is not a PISA .docs file: it does not open with the number of documents`,
      );
    }
    for (let i = 1; i < ids.length; i++) {
      if (ids[i] < ids[i - 1]) {
        throw new LanepackError(
          'ERR_UNSORTED',
          `${file}: list ${list} is out of order: ${ids[i]} follows ${ids[i - 1]}`,
        );
      }
    }
    if (list++ > 0) yield ids;
  }
}
