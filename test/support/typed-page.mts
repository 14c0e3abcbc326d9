// A user's script for a page. web.test.ts compiles it, and does not run it.
import { compress, createDecompressStream, Index, type Hit } from 'lanepack/web';

const response = new Response(compress([1, 2, 3]));
export const values: ReadableStream<Uint32Array> | undefined = response.body?.pipeThrough(
  createDecompressStream({ type: 'uint32' }),
);

createDecompressStream().addEventListener('header', ({ detail }) => detail.codec.length);

export const hits: Hit[] = (await Index.open(await response.arrayBuffer())).search('cat');
// @ts-expect-error The web has no paths.
await Index.open('pets.lpx');
