import { Readable, type Transform } from 'node:stream';

export const through = (chunks: unknown[] | AsyncIterable<unknown>, transform: Transform) =>
  Readable.from(chunks).pipe(transform).toArray();

export const bytesThrough = async (chunks: unknown[], transform: Transform) =>
  Buffer.concat(await through(chunks, transform));
