// Where an index comes from. In lanepack/web, source.web.ts takes bytes instead.
import { unexpected } from '../base/arguments';
import { toPath, type Path } from '../files/path';
import { withOpenFile } from '../files/read';

/** A path, or a `file:` URL. */
export type Source = Path;

/** @internal */
export interface NamedSource {
  name: string;
  /** The descriptor lasts only while `use` runs. */
  open<Result>(use: (fd: number) => Result): Promise<Result>;
}

/** @internal */
export const fileNamed = (name: string): NamedSource => ({ name, open: (use) => withOpenFile(name, use) });

/** @internal */
export function sourcesOf(path: Source | readonly Source[]): NamedSource[] {
  if (!Array.isArray(path)) return [fileNamed(toPath(path as Path, 'path'))];
  if (path.length === 0) throw unexpected('path', 'a path, or an array of one or more', path);
  return Array.from(path as Path[], (own) => fileNamed(toPath(own, 'each path')));
}
