import path from 'node:path';

/** This file lies as deep as the one that the command line is joined into. */
export const packageFolder: string = path.join(__dirname, '../..');
