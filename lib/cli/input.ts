import fs from 'node:fs';
import { fileError } from '../files/file-error';
import { readChunks } from '../files/read';
import { grouped, printable } from './print';

const PROGRESS_MILLISECONDS = 500;
const CLEAR_LINE = '\r\x1b[K';

/** Prints to stderr, over any progress. */
export function notify(message: string): void {
  console.error(`${process.stderr.isTTY ? CLEAR_LINE : ''}lanepack: ${printable(message)}`);
}

/** Keeps a line of progress on a terminal, once work has taken a while. Returns what ends it. */
export function showProgress(line: () => string): () => void {
  if (!process.stderr.isTTY) return () => undefined;
  let shown = false;
  const timer = setInterval(() => {
    shown = true;
    process.stderr.write(CLEAR_LINE + line());
  }, PROGRESS_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    if (shown) process.stderr.write(CLEAR_LINE);
  };
}

/** `size` is 0 if it is not known. */
export function progressOf(bytesRead: number, size: number): string {
  const share = size > 0 ? ` (${Math.min(100, Math.floor((100 * bytesRead) / size))}%)` : '';
  return `read ${grouped(bytesRead / 1e6)} MB${share}`;
}

/** 0 if it is not known. Windows does not tell it of every kind of handle. */
function sizeOfStdin(): number {
  try {
    return fs.fstatSync(0).size;
  } catch {
    return 0;
  }
}

/** A file, or stdin. Reading it for long shows progress on a terminal. */
export class Input {
  readonly name: string;
  readonly isStdin: boolean;
  bytesRead = 0;
  readonly #file: string | undefined;

  constructor(file: string | undefined) {
    this.#file = file === '-' ? undefined : file;
    this.name = this.#file ?? 'stdin';
    this.isStdin = this.#file === undefined;
  }

  /** `withProgress` is false where it would mix with the output. */
  async *bytes(withProgress: boolean): AsyncGenerator<Buffer> {
    let stop: (() => void) | undefined;
    try {
      const size = this.#file === undefined ? sizeOfStdin() : fs.statSync(this.#file).size;
      if (withProgress && !(this.isStdin && process.stdin.isTTY))
        stop = showProgress(() => progressOf(this.bytesRead, size));
      for await (const chunk of this.#file === undefined ? process.stdin : readChunks(this.#file)) {
        this.bytesRead += (chunk as Buffer).length;
        yield chunk as Buffer;
      }
    } catch (cause) {
      throw fileError('read', this.name, cause);
    } finally {
      stop?.();
    }
  }
}
