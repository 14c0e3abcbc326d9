#!/usr/bin/env node
import { LanepackError } from '../base/error';
import { fileError } from '../files/file-error';
import { removeUnfinishedFiles } from '../files/whole-file';
import { printable } from './print';

function exitWith(error: unknown): never {
  console.error(error instanceof LanepackError ? `lanepack: ${printable(error.message)}` : error);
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
