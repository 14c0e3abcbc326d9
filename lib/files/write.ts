import fs from 'node:fs';
import { promisify } from 'node:util';
import { LanepackError } from '../base/error';
import { fileError } from './file-error';
import { WholeFile } from './whole-file';

const append = promisify(fs.appendFile);

/** The number of a file, and what comes next in it. */
export type Piece<Data = Uint8Array | string> = [file: number, data: Data];

function identityOf(file: string): string | undefined {
  try {
    const status = fs.statSync(file, { bigint: true });
    return status.isFile() ? [status.dev, status.ino].join() : undefined;
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

/** A conversion never replaces its own input, even where it may overwrite. */
export function requireApart(input: string, output: string): void {
  const identity = identityOf(input);
  if (identity !== undefined && identity === identityOf(output))
    throw new LanepackError('ERR_FILE', `${output} is the input too; name another output`);
}

export async function* toOneFile<Data>(
  chunks: AsyncIterable<Data> | Iterable<Data>,
): AsyncGenerator<Piece<Data>> {
  for await (const chunk of chunks) yield [0, chunk];
}

/** None appears until all are whole. A device or a pipe cannot be replaced, and is written as it is. */
export async function writeFiles(
  files: string[],
  overwrite: boolean,
  pieces: AsyncIterable<Piece>,
): Promise<void> {
  const opened: (WholeFile | fs.promises.FileHandle)[] = [];
  let current = 0;
  try {
    for (; current < files.length; current++) {
      const inPlace = fs.statSync(files[current], { throwIfNoEntry: false })?.isFile() === false;
      opened.push(
        inPlace ? await fs.promises.open(files[current], 'w') : new WholeFile(files[current], overwrite),
      );
    }
    current = 0;
    for await (const [file, data] of pieces) await append(opened[(current = file)].fd, data);
    for (const step of ['sync', 'publish'] as const) {
      for (current = 0; current < files.length; current++) {
        const own = opened[current];
        if (own instanceof WholeFile) await own[step]();
      }
    }
  } catch (cause) {
    throw fileError('write', files[current], cause);
  } finally {
    for (const own of opened) await own.close();
  }
}
