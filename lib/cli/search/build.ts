import fs from 'node:fs';
import { Command, Option } from 'commander';
import { LanepackError, type CodecName } from '../..';
import type { ErrorCode } from '../../base/error';
import {
  readFolder,
  readJsonLines,
  readTsv,
  type DocumentOptions,
  type PlacedDocument,
} from '../readers/documents';
import { gunzipped } from '../../files/gzip';
import { importPisa } from '../../exchange/pisa';
import { existsError } from '../../files/whole-file';
import { Builder } from '../../search/builder';
import { addDocument } from '../../search/writer';
import { Input, notify, showProgress } from '../files/input';
import { requireApart } from '../files/output';
import { parseWholeNumber } from '../options';
import { grouped } from '../print';

const FORMATS = {
  jsonl: /\.(jsonl|ndjson|json)(\.gz)?$/i,
  tsv: /\.(tsv|tab)(\.gz)?$/i,
  ciff: /\.ciff(\.gz)?$/i,
  pisa: /\.docs(\.gz)?$/i,
} as const;
type Format = keyof typeof FORMATS | 'folder';

export interface BuildOptions {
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

async function addAll(
  documents: AsyncIterable<PlacedDocument>,
  builder: Builder,
  onEach?: () => void,
): Promise<void> {
  for await (const document of documents) {
    try {
      await addDocument(builder, document);
      onEach?.();
    } catch (error) {
      if (!(error instanceof LanepackError) || error.code === 'ERR_FILE') throw error;
      throw new LanepackError(error.code as ErrorCode, `${document.place}: ${error.message}`);
    }
  }
}

async function fill(
  builder: Builder,
  input: string,
  { format = formatOf(input), idField = 'id', contentsField = 'contents', encoding, output }: BuildOptions,
): Promise<void> {
  const options: DocumentOptions = { idField, contentsField, encoding, notify };
  const open = (file: string): AsyncGenerator<Buffer> => {
    requireApart(file, output);
    return gunzipped(new Input(file).bytes(file === input), file);
  };
  const { name } = new Input(input);
  if (format === 'folder') {
    let files = 0;
    const stop = showProgress(() => `read ${grouped(files)} files`);
    await addAll(readFolder(input, options), builder, () => files++).finally(stop);
  } else if (format === 'ciff') {
    // Loaded late, since no other command needs Protocol Buffers.
    await (await import('../../exchange/ciff.js')).importCiff(open(input), name, builder);
  } else if (format === 'pisa') {
    await importPisa(input, open, builder);
  } else {
    await addAll((format === 'tsv' ? readTsv : readJsonLines)(open(input), name, options), builder);
  }
}

export async function buildIndex(input: string, options: BuildOptions): Promise<void> {
  const { output, force = false, codec, memoryLimit } = options;
  if (!force && fs.existsSync(output)) throw existsError(output);
  const builder = await Builder.create(output, { codec, memoryLimit: memoryLimit && memoryLimit * 2 ** 20 });
  try {
    await fill(builder, input, options);
    await builder.finish(force).finally(showProgress(() => 'writing the index'));
  } finally {
    builder.discard();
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
