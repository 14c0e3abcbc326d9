import { Command, Option } from 'commander';
import { exportIndex, LanepackError } from '../..';
import { ignoreClosedPipe } from '../output';

interface ExportOptions {
  output: string;
  force?: boolean;
  format?: 'ciff' | 'pisa';
}

async function exportFile(file: string, { output, force = false, format }: ExportOptions): Promise<void> {
  format ??= /\.ciff(\.gz)?$/i.test(output) ? 'ciff' : /\.docs$/i.test(output) ? 'pisa' : undefined;
  if (!format)
    throw new LanepackError(
      'ERR_INVALID_ARGUMENT',
      'name the output NAME.ciff, NAME.ciff.gz or NAME.docs, or pass --format',
    );
  const target = output === '-' && format === 'ciff' ? process.stdout : output;
  await exportIndex(file, target, { format, overwrite: force }).catch(ignoreClosedPipe);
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
  .action(exportFile);
