import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { LanepackError } from '../../error';
import { fileError } from '../../formats/file-error';

type Chunks = AsyncIterable<Uint8Array | string>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function exists(file: string): LanepackError {
  return new LanepackError('ERR_FILE', `${file} exists; pass --force to overwrite it`);
}

/** A link fails if the file has appeared meanwhile, where a rename would overwrite it. */
function publish(temporary: string, file: string): void {
  try {
    fs.linkSync(temporary, file);
  } catch {
    // Some file systems have no links.
    if (fs.lstatSync(file, { throwIfNoEntry: false })) throw exists(file);
    fs.renameSync(temporary, file);
  }
}

async function writeWhole(
  file: string,
  chunks: Chunks,
  force: boolean,
  mode: number | undefined,
): Promise<void> {
  const temporary = path.join(path.dirname(file), `.lanepack-${randomBytes(6).toString('hex')}.tmp`);
  const remove = (): void => {
    fs.rmSync(temporary, { force: true });
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const fd = fs.openSync(temporary, 'wx', mode);
    try {
      await pipeline(chunks, fs.createWriteStream('', { fd, autoClose: false, highWaterMark: 1 << 20 }));
      fs.fsyncSync(fd);
      if (force) fs.renameSync(temporary, file);
      else publish(temporary, file);
    } finally {
      remove();
    }
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

/** Writes to stdout, or to a file that appears whole or not at all. */
export async function writeOutput(file: string | undefined, chunks: Chunks, force: boolean): Promise<void> {
  try {
    if (file === undefined) {
      await pipeline(chunks, process.stdout, { end: false });
      return;
    }
    const present = fs.statSync(file, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, and loses nothing.
    if (present && !present.isFile()) await pipeline(chunks, fs.createWriteStream(file));
    else if (present && !force) throw exists(file);
    else await writeWhole(present ? fs.realpathSync(file) : file, chunks, force, present?.mode);
  } catch (cause) {
    // The reader has all that it wants, as with `head`.
    if ((cause as NodeJS.ErrnoException).code !== 'EPIPE') throw fileError('write', file ?? 'stdout', cause);
  }
}
