import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { LanepackError } from '../../base/error';
import { fileError } from '../../files/file-error';
import { writeWholeFile } from '../../files/whole-file';

type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

const append = promisify(fs.appendFile);

function identityOf(file: string | undefined): string | undefined {
  try {
    const status = file === undefined || file === '-' ? undefined : fs.statSync(file, { bigint: true });
    return status?.isFile() ? [status.dev, status.ino].join() : undefined;
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

/** Not even --force replaces a command's own input. */
export function requireApart(input: string | undefined, output: string | undefined): void {
  const identity = identityOf(input);
  if (identity !== undefined && identity === identityOf(output))
    throw new LanepackError('ERR_FILE', `${output ?? ''} is the input too; name another output`);
}

/** Writes to stdout, or to a file that appears whole or not at all. */
export async function writeOutput(file: string | undefined, chunks: Chunks, force: boolean): Promise<void> {
  try {
    if (file === undefined) {
      await pipeline(chunks, process.stdout, { end: false });
    } else if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
      // A device or a pipe cannot be replaced, and loses nothing.
      await pipeline(chunks, fs.createWriteStream(file));
    } else {
      await writeWholeFile(file, force, async (fd) => {
        for await (const chunk of chunks) await append(fd, chunk);
      });
    }
  } catch (cause) {
    // The reader has all that it wants, as with `head`.
    if ((cause as NodeJS.ErrnoException).code !== 'EPIPE') throw fileError('write', file ?? 'stdout', cause);
  }
}
