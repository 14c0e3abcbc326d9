#!/usr/bin/env node
import { fileError } from '../files/file-error';
import { EncodingError, NotTextError } from '../files/text';
import { ExistsError, removeUnfinishedFiles } from '../files/whole-file';
import { printable } from './print';

/** The library names no flag, so the advice is added here. */
function adviceFor(error: Error): string {
  if (error instanceof ExistsError) return '; pass --force to overwrite it';
  if (error instanceof EncodingError) return ' with --encoding';
  return error instanceof NotTextError ? '. If it is binary, see --format' : '';
}

function exitWith(error: unknown): never {
  // By its name, since importing the class would load the addon.
  const expected = error instanceof Error && error.name === 'LanepackError';
  console.error(expected ? `lanepack: ${printable(error.message)}${adviceFor(error)}` : error);
  process.exit(1);
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // The reader has all that it wants, as with `head`.
  if (error.code === 'EPIPE') process.exit(0);
  exitWith(fileError('write', 'the output', error));
});

process.on('exit', removeUnfinishedFiles);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.once(signal, () => {
    removeUnfinishedFiles();
    process.kill(process.pid, signal);
  });
}

// Loaded late, because loading fails if the addon is missing or LANEPACK_ISA is wrong.
import('./program.js').then(({ program }) => program.parseAsync()).catch(exitWith);
