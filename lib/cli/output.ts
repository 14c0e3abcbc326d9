import { pipeline } from 'node:stream/promises';
import { fileError } from '../files/file-error';
import { toOneFile, writeFiles } from '../files/write';

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

/** A closed pipe is no failure: its reader has all that it wants, as with `head`. */
export function ignoreClosedPipe(error: unknown): void {
  if (((error as Error).cause as NodeJS.ErrnoException | undefined)?.code !== 'EPIPE') throw error;
}

async function writeStdout(chunks: Chunks): Promise<void> {
  try {
    await pipeline(chunks, process.stdout, { end: false });
  } catch (cause) {
    throw fileError('write', 'stdout', cause);
  }
}

/** Writes to stdout, or to a file that appears whole or not at all. */
export function writeOutput(file: string | undefined, chunks: Chunks, force: boolean): Promise<void> {
  const work = file === undefined ? writeStdout(chunks) : writeFiles([file], force, toOneFile(chunks));
  return work.catch(ignoreClosedPipe);
}
