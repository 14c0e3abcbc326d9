// The web has no files. Bytes stand in for one while they are being opened.
import { LanepackError } from '../../base/error';
import type { Files } from './files';

let given: Uint8Array = new Uint8Array(0);

export function asFile<Result>(bytes: Uint8Array, use: (fd: number) => Result): Result {
  try {
    given = bytes;
    return use(0);
  } finally {
    given = new Uint8Array(0);
  }
}

function refuse(): never {
  throw new LanepackError('ERR_FILE', 'lanepack/web writes no files');
}

export const givenFiles: Files = {
  sizeOf: () => given.length,
  read: (_fd, offset, target) => {
    target.set(given.subarray(offset, offset + target.length));
  },
  write: refuse,
  close: refuse,
};
