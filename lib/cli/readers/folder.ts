// A folder holds either a document in each file, or files of many documents.
import fs from 'node:fs';
import path from 'node:path';
import { LanepackError } from '../..';
import { fileError } from '../../files/file-error';
import { LongText } from '../../files/long-text';
import { readChunks } from '../../files/read';
import { NotTextError } from '../../files/text';
import { formatByName, formatByStart, type TextFormat } from './documents';
import { Source, type SourceOptions } from './source';

export interface FolderFile {
  /** Its path within the folder. */
  id: string;
  file: string;
}

// What lies beside the files of a collection.
const ACCOMPANYING = /^(readme|licen[cs]e|notice|_success|md5sums?|sha\d*sums?)\b|\.(crc|md5|sha\d*|dtd)$/i;
const SNIFFED_FILES = 5;

/** In the order of their paths. Hidden ones are left out. */
export async function listFiles(
  folder: string,
  notify: (message: string) => void,
  within = '',
): Promise<FolderFile[]> {
  const here = path.join(folder, within);
  const entries = await fs.promises.readdir(here, { withFileTypes: true }).catch((cause: unknown) => {
    throw fileError('read', here, cause);
  });
  const files: FolderFile[] = [];
  for (const entry of entries
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const id = path.posix.join(within, entry.name);
    const file = path.join(folder, id);
    if (entry.isDirectory()) for (const own of await listFiles(folder, notify, id)) files.push(own);
    else if (fs.statSync(file, { throwIfNoEntry: false })?.isFile()) files.push({ id, file });
    else notify(`skipped ${file}, which is not a regular file`);
  }
  return files;
}

/** Nothing if it is not text. */
export async function readWholeText(file: string, options: SourceOptions): Promise<string | undefined> {
  const contents = new LongText(file);
  try {
    for await (const piece of (await Source.open(readChunks(file), file, options)).pieces())
      contents.add(piece);
    return contents.take();
  } catch (error) {
    if (error instanceof NotTextError) return undefined;
    throw error;
  }
}

async function sniff(file: string, options: SourceOptions): Promise<TextFormat | undefined> {
  const source = await Source.open(readChunks(file), file, { ...options, lenient: true }).catch(
    () => undefined,
  );
  await source?.close();
  return source && formatByStart(source.start);
}

/**
 * The files of a collection, each with its format, or nothing if each file is a document. `given` is the format that
 * was asked for.
 */
export async function collectionIn(
  folder: string,
  files: FolderFile[],
  given: TextFormat | undefined,
  options: SourceOptions,
): Promise<Map<string, TextFormat> | undefined> {
  const candidates = files.map(({ file }) => file).filter((file) => !ACCOMPANYING.test(path.basename(file)));
  const named = new Map(
    candidates.flatMap((file) =>
      [formatByName(file)].flatMap((format) => (format ? [[file, format] as const] : [])),
    ),
  );
  if (given !== undefined) {
    const alike = candidates.filter((file) => named.get(file) === (given === 'json' ? 'jsonl' : given));
    return new Map((alike.length > 0 ? alike : candidates).map((file) => [file, given]));
  }
  // TREC's files have no ending.
  const sniffed = await Promise.all(
    candidates
      .filter((file) => !named.has(file))
      .slice(0, SNIFFED_FILES)
      .map((file) => sniff(file, options)),
  );
  if (sniffed.length > 0 && sniffed.every((format) => format === 'trec'))
    return new Map(candidates.map((file) => [file, named.get(file) ?? 'trec']));
  if (named.size > 0 && named.size === candidates.length) return named;

  const many = [...named.keys()].filter((file) => !/\.json$/i.test(file));
  if (many.length > 0 && 2 * many.length >= candidates.length) {
    throw new LanepackError(
      'ERR_FILE',
      `${folder} has files of many documents, such as ${many[0]}, among others; pass --format ${named.get(many[0]) ?? ''} to read those, or --format folder for one document a file`,
    );
  }
  if (many.length > 0 || sniffed.includes('trec'))
    options.notify(
      `each file of ${folder} is one document, though some look like many; --format names what else to read`,
    );
  return undefined;
}
