import fs from 'node:fs';
import { Command, Option } from 'commander';
import { importIndex, IndexWriter, LanepackError, type CodecName, type IndexWriterOptions } from '../..';
import { gunzipped } from '../../files/gzip';
import { requireApart } from '../../files/write';
import { Input, notify, progressOf, showProgress } from '../input';
import { parseWholeNumber } from '../options';
import { grouped } from '../print';
import {
  readFolder,
  readJsonLines,
  readTsv,
  type DocumentOptions,
  type PlacedDocument,
} from '../readers/documents';

const FORMATS = {
  jsonl: /\.(jsonl|ndjson|json)(\.gz)?$/i,
  tsv: /\.(tsv|tab)(\.gz)?$/i,
  ciff: /\.ciff(\.gz)?$/i,
  pisa: /\.docs(\.gz)?$/i,
} as const;
type Format = keyof typeof FORMATS | 'folder';

interface BuildOptions {
  output: string;
  force?: boolean;
  format?: Format;
  codec?: CodecName;
  memoryLimit?: number;
  idField?: string;
  contentsField?: string;
  encoding?: string;
}

function formatOf(input: string): Format {
  if (fs.existsSync(input) && fs.statSync(input).isDirectory()) return 'folder';
  const found = Object.entries(FORMATS).find(([, ending]) => ending.test(input));
  if (found) return found[0] as Format;
  throw new LanepackError(
    'ERR_FILE',
    `${input} is no folder, and its name does not tell its format; pass --format with one of ${Object.keys(FORMATS).join(', ')}`,
  );
}

const WRITING = 'writing the index';

async function addAll(
  documents: AsyncIterable<PlacedDocument>,
  writer: IndexWriter,
  onEach?: () => void,
): Promise<void> {
  for await (const document of documents) {
    try {
      await writer.add(document);
      onEach?.();
    } catch (error) {
      if (!(error instanceof LanepackError) || error.code === 'ERR_FILE') throw error;
      throw new LanepackError(error.code, `${document.place}: ${error.message}`);
    }
  }
}

async function addDocuments(
  writer: IndexWriter,
  file: string,
  format: Format,
  options: DocumentOptions,
): Promise<void> {
  if (format === 'folder') {
    let files = 0;
    const stop = showProgress(() => `read ${grouped(files)} files`);
    await addAll(readFolder(file, options), writer, () => files++).finally(stop);
    return;
  }
  const input = new Input(file);
  const read = format === 'tsv' ? readTsv : readJsonLines;
  await addAll(read(gunzipped(input.bytes(true), file), input.name, options), writer);
}

async function importLists(
  file: string,
  output: string,
  options: IndexWriterOptions & { format: 'ciff' | 'pisa'; encoding: string | undefined },
): Promise<void> {
  if (file === '-') return importIndex(new Input(file).bytes(true), output, options);
  // If the file cannot be reached, the import says why.
  const size = fs.existsSync(file) ? fs.statSync(file).size : 0;
  let bytesRead = 0;
  const stop = showProgress(() => (bytesRead === size ? WRITING : progressOf(bytesRead, size)));
  await importIndex(file, output, { ...options, onProgress: (bytes) => (bytesRead = bytes) }).finally(stop);
}

async function buildIndex(file: string, options: BuildOptions): Promise<void> {
  const { output, force = false, format = formatOf(file), codec, memoryLimit, encoding } = options;
  const { idField = 'id', contentsField = 'contents' } = options;
  const settings = { codec, memoryLimit: memoryLimit && memoryLimit * 2 ** 20, overwrite: force };
  if (file !== '-') requireApart(file, output);
  if (format === 'ciff' || format === 'pisa')
    return importLists(file, output, { ...settings, format, encoding });

  const writer = await IndexWriter.create(output, settings);
  try {
    await addDocuments(writer, file, format, { idField, contentsField, encoding, notify });
    await writer.close().finally(showProgress(() => WRITING));
  } finally {
    await writer.abort();
  }
}

export const indexCommand: Command = new Command('index')
  .description('build a search index')
  .argument('<input>', 'JSON Lines, TSV, a folder of text files, CIFF or a PISA .docs file; - for stdin')
  .requiredOption('-o, --output <file>', 'the index')
  .option('-f, --force', 'overwrite it')
  .addOption(
    new Option('--format <format>', 'of the input (default: by its name)').choices([
      ...Object.keys(FORMATS),
      'folder',
    ]),
  )
  .option('--codec <name>', 'the codec (default: adaptive)')
  .option('--memory-limit <MiB>', 'of the posting lists in memory (default: 256)', parseWholeNumber)
  .option('--id-field <name>', 'the field or column of the id (default: id)')
  .option('--contents-field <name>', 'the field or column of the text (default: contents)')
  .option('--encoding <name>', 'of text that is neither UTF-8 nor UTF-16, such as windows-1252')
  .action(buildIndex);
