import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { unexpected } from '../base/arguments';
import { fileError } from './file-error';

/** A path, or a `file:` URL. */
export type Path = string | URL;

/** Unlike `path.join`, it leaves `..` to the system, which follows a link first. */
export function within(folder: string, file: string): string {
  // Windows does not, and its paths may lack just the drive, or just the folder.
  if (process.platform === 'win32') return path.resolve(folder, file);
  return path.isAbsolute(file) ? file : `${folder}${folder.endsWith(path.sep) ? '' : path.sep}${file}`;
}

/** Absolute, so that it names the same file after `process.chdir`. */
export function toPath(given: Path, name: string): string {
  if (typeof given === 'string' && given !== '') {
    try {
      return path.isAbsolute(given) && process.platform !== 'win32' ? given : within(process.cwd(), given);
    } catch (cause) {
      throw fileError('find', given, cause);
    }
  }
  try {
    if (typeof given === 'object') return fileURLToPath(given);
  } catch {
    // It is no URL, or is of another scheme.
  }
  throw unexpected(name, 'the path of a file, or a file: URL', given);
}
