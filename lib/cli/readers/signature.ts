// Tells lanepack's own files apart by their first bytes, which docs/formats.md gives.
import { peek } from '../../files/peek';

export interface Identified {
  /** Whatever is none of the others is taken for a container, whose reader says if it is not. */
  format: 'index' | 'postings stream' | 'stream' | 'container';
  /** Of a stream. */
  version: number;
  /** All of them, again. */
  bytes: AsyncGenerator<Uint8Array>;
}

export async function identify(source: AsyncGenerator<Uint8Array>): Promise<Identified> {
  const [start, bytes] = await peek(source, 6);
  const [first, , , letter, version, kind] = start;
  if (first !== 0x89) return { format: 'container', version, bytes };
  if (letter === 'X'.charCodeAt(0)) return { format: 'index', version, bytes };
  return { format: kind === 1 ? 'postings stream' : 'stream', version, bytes };
}
