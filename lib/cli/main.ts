#!/usr/bin/env node
import { LanepackError } from '../error';
import { fileError } from '../formats/file-error';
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

// Loaded late, because loading fails if the addon is missing or LANEPACK_ISA is wrong.
import('./program.js').then(({ program }) => program.parseAsync()).catch(exitWith);
