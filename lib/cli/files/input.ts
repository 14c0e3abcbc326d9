import fs from 'node:fs';
import { fileError } from '../../formats/file-error';
import { grouped, printable } from '../print';

const PROGRESS_MILLISECONDS = 500;
const CLEAR_LINE = '\r\x1b[K';

/** Prints to stderr, over any progress. */
export function notify(message: string): void {
  console.error(`${process.stderr.isTTY ? CLEAR_LINE : ''}lanepack: ${printable(message)}`);
}

/** A file, or stdin. Reading it for long shows progress on a terminal. */
export class Input {
  readonly name: string;
  bytesRead = 0;
  readonly #file: string | undefined;

  constructor(file: string | undefined) {
    this.#file = file === '-' ? undefined : file;
    this.name = this.#file ?? 'stdin';
  }

  /** `showProgress` is false where it would mix with the output. */
  async *bytes(showProgress: boolean): AsyncGenerator<Buffer> {
    let timer: NodeJS.Timeout | undefined;
    let shown = false as boolean;
    try {
      const size = (this.#file === undefined ? fs.fstatSync(0) : fs.statSync(this.#file)).size;
      if (showProgress && process.stderr.isTTY && !(this.#file === undefined && process.stdin.isTTY)) {
        timer = setInterval(() => {
          shown = true;
          const share = size > 0 ? ` (${Math.min(100, Math.floor((100 * this.bytesRead) / size))}%)` : '';
          process.stderr.write(`${CLEAR_LINE}read ${grouped(this.bytesRead / 1e6)} MB${share}`);
        }, PROGRESS_MILLISECONDS).unref();
      }
      for await (const chunk of this.#file === undefined
        ? process.stdin
        : fs.createReadStream(this.#file, { highWaterMark: 1 << 18 })) {
        this.bytesRead += (chunk as Buffer).length;
        yield chunk as Buffer;
      }
    } catch (cause) {
      throw fileError('read', this.name, cause);
    } finally {
      clearInterval(timer);
      if (shown) process.stderr.write(CLEAR_LINE);
    }
  }
}

/** The first `length` bytes, or all if there are fewer, and then the whole again. */
export async function peek(
  bytes: AsyncGenerator<Buffer>,
  length: number,
): Promise<[start: Buffer, all: AsyncGenerator<Buffer>]> {
  let start = Buffer.alloc(0);
  while (start.length < length) {
    const next = await bytes.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield start;
      yield* bytes;
    } finally {
      await bytes.return(undefined);
    }
  }
  return [start, all()];
}
