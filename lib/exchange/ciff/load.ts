// Loaded late, since nothing else needs Protocol Buffers. Not by import(), which Jest refuses without a flag.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Reader from './read';
import type * as Writer from './write';

export const ciffReader = (): typeof Reader => require('./read') as typeof Reader;
export const ciffWriter = (): typeof Writer => require('./write') as typeof Writer;
