// Files that appear whole or not at all.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { LanepackError } from '../base/error';
import { fileError } from './file-error';

const fsync = promisify(fs.fsync);
const unfinished = new Set<string>();

/** For a process that is about to die. */
export function removeUnfinishedFiles(): void {
  for (const file of unfinished) fs.rmSync(file, { force: true });
}

export function existsError(file: string): LanepackError {
  return new LanepackError('ERR_FILE', `${file} exists; pass --force to overwrite it`);
}

const temporaryBeside = (file: string): string =>
  path.join(path.dirname(file), `.lanepack-${randomBytes(6).toString('hex')}.tmp`);

/** A file beside `file` that has no name, so that not even a kill leaves it behind. */
export async function withScratchFile(file: string, use: (fd: number) => Promise<void>): Promise<void> {
  let fd: number | undefined;
  try {
    const temporary = temporaryBeside(file);
    fd = fs.openSync(temporary, 'wx+');
    fs.rmSync(temporary);
    await use(fd);
  } catch (cause) {
    throw fileError('write', file, cause);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** A link fails if the file has appeared meanwhile, where a rename would overwrite it. */
function publishNew(temporary: string, file: string): void {
  try {
    fs.linkSync(temporary, file);
  } catch {
    // Some file systems have no links.
    if (fs.lstatSync(file, { throwIfNoEntry: false })) throw existsError(file);
    fs.renameSync(temporary, file);
  }
}

async function syncFolderOf(file: string): Promise<void> {
  const folder = await fs.promises.open(path.dirname(file), 'r');
  await folder.sync().finally(() => folder.close());
}

/** Lets `write` fill a temporary file, syncs it, and moves it into place. A file that it replaces keeps its mode. */
export async function writeWholeFile(
  file: string,
  overwrite: boolean,
  write: (fd: number) => Promise<void>,
): Promise<void> {
  let temporary: string | undefined;
  let fd: number | undefined;
  try {
    const present = fs.statSync(file, { throwIfNoEntry: false });
    if (present && !overwrite) throw existsError(file);
    if (present && !present.isFile()) throw new Error('it is not a regular file');
    const target = present ? fs.realpathSync(file) : file;
    temporary = temporaryBeside(target);
    unfinished.add(temporary);
    fd = fs.openSync(temporary, 'wx', present?.mode);
    await write(fd);
    await fsync(fd);
    if (overwrite) fs.renameSync(temporary, target);
    else publishNew(temporary, target);
    // The file is in place, and not every system lets a folder be synced.
    await syncFolderOf(target).catch(() => undefined);
  } catch (cause) {
    throw fileError('write', file, cause);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
    if (temporary !== undefined && fd !== undefined) fs.rmSync(temporary, { force: true });
    if (temporary !== undefined) unfinished.delete(temporary);
  }
}
