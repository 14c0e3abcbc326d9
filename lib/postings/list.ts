import { unexpected } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { selectedIsa } from '../addon/cpu';
import { allocateUnzeroed } from '../addon/memory';
import { native } from '../addon/native';
import { Blocks } from './blocks';
import { BlockCursor, type PostingCursor } from './cursor';

export interface DecodedPostings {
  docs: Uint32Array;
  freqs?: Uint32Array;
  positions?: Uint32Array;
}

let bytesOf: (list: unknown) => Uint8Array | undefined;

/**
 * Reads the bytes of `encodePostings` in place. Iterating it gives its ids.
 *
 * @example
 * const cursor = new PostingList(encodePostings({ docs: [2, 7, 40] })).cursor();
 * cursor.advance(5); // => 7
 */
export class PostingList implements Iterable<number> {
  readonly length: number;
  /** The codec that is stored, which is `varbyte` for a short list under one of the paper's. */
  readonly codec: CodecName;
  readonly hasFreqs: boolean;
  readonly hasPositions: boolean;
  readonly #blocks: Blocks;

  /** Verifies the checksum, and decodes nothing. */
  constructor(bytes: Uint8Array) {
    this.#blocks = new Blocks(bytes);
    this.length = this.#blocks.length;
    this.codec = this.#blocks.codec;
    this.hasFreqs = this.#blocks.hasFreqs;
    this.hasPositions = this.#blocks.hasPositions;
  }

  decode(): DecodedPostings {
    return this.#blocks.decode();
  }

  cursor(): PostingCursor {
    return new BlockCursor(this.#blocks);
  }

  [Symbol.iterator](): Iterator<number> {
    return this.cursor()[Symbol.iterator]();
  }

  static {
    bytesOf = (list): Uint8Array | undefined =>
      typeof list === 'object' && list !== null && #blocks in list ? list.#blocks.bytes : undefined;
  }
}

function allBytes(lists: readonly PostingList[]): Uint8Array[] {
  if (!Array.isArray(lists)) throw unexpected('lists', 'an array of PostingList', lists);
  const all = [];
  for (let i = 0; i < lists.length; i++) {
    const bytes = bytesOf(lists[i]);
    if (!bytes) throw unexpected(`lists[${i}]`, 'a PostingList', lists[i]);
    all.push(bytes);
  }
  return all;
}

function takeIds(count: number): Uint32Array {
  const ids = allocateUnzeroed(Uint32Array, count);
  if (count > 0) native.takeStagedIds(ids);
  return ids;
}

/**
 * The ids that are in every list. No lists give none.
 *
 * @example
 * const lists = [[2, 7], [7, 8]].map((docs) => new PostingList(encodePostings({ docs })));
 * intersect(lists); // => Uint32Array.of(7)
 */
export function intersect(lists: readonly PostingList[]): Uint32Array {
  return takeIds(native.stageIntersection(selectedIsa, allBytes(lists)));
}

/**
 * The ids that are in any list.
 *
 * @example
 * const lists = [[2, 7], [7, 8]].map((docs) => new PostingList(encodePostings({ docs })));
 * union(lists); // => Uint32Array.of(2, 7, 8)
 */
export function union(lists: readonly PostingList[]): Uint32Array {
  return takeIds(native.stageUnion(selectedIsa, allBytes(lists)));
}
