import fs from 'node:fs';
import zlib from 'node:zlib';
import { Command, Option } from 'commander';
import { LanepackError } from '../..';
import { selectedIsa } from '../../addon/cpu';
import { exportPisa } from '../../exchange/pisa';
import { existsError } from '../../files/whole-file';
import { IndexFile } from '../../search/index-file';
import { through } from '../../files/through';
import { requireApart, writeOutput } from '../files/output';

interface ExportOptions {
  output: string;
  force?: boolean;
  format?: 'ciff' | 'pisa';
}

const BATCH_BYTES = 1 << 18;

/** Most lists are a few bytes, and a write for each would be slow. */
function* batched(pieces: Iterable<Uint8Array>): Generator<Buffer> {
  let held: Uint8Array[] = [];
  let size = 0;
  for (const piece of pieces) {
    held.push(piece);
    if ((size += piece.length) < BATCH_BYTES) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  yield Buffer.concat(held);
}

async function exportIndex(file: string, { output, force = false, format }: ExportOptions): Promise<void> {
  format ??= /\.ciff(\.gz)?$/i.test(output) ? 'ciff' : /\.docs$/i.test(output) ? 'pisa' : undefined;
  if (!format)
    throw new LanepackError(
      'ERR_INVALID_ARGUMENT',
      'name the output NAME.ciff, NAME.ciff.gz or NAME.docs, or pass --format',
    );
  const index = await IndexFile.open(file, selectedIsa);
  index.verify();
  if (format === 'ciff') {
    requireApart(file, output);
    const bytes = batched((await import('../../exchange/ciff.js')).exportCiff(index));
    const chunks = /\.gz$/i.test(output) ? through<Buffer>(bytes, zlib.createGzip()) : bytes;
    await writeOutput(output === '-' ? undefined : output, chunks, force);
    return;
  }
  const parts = Object.entries(exportPisa(index)).map(
    ([ending, bytes]) => [output.replace(/\.docs$/i, '') + ending, bytes] as const,
  );
  for (const [name] of parts) requireApart(file, name);
  const taken = parts.find(([name]) => fs.existsSync(name));
  if (taken && !force) throw existsError(taken[0]);
  for (const [name, bytes] of parts) await writeOutput(name, batched(bytes()), force);
}

export const exportCommand: Command = new Command('export')
  .description('write an index as CIFF, or as a PISA collection')
  .argument('<file>', 'the index')
  .requiredOption(
    '-o, --output <file>',
    'NAME.ciff, NAME.ciff.gz, or NAME.docs for all the files of a collection',
  )
  .option('-f, --force', 'overwrite the output')
  .addOption(
    new Option('--format <format>', 'of the output (default: by its name)').choices(['ciff', 'pisa']),
  )
  .action(exportIndex);
