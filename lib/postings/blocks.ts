import { MAX_VALUES, requireAttached, requireBytes } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { selectedIsa as isa } from '../addon/cpu';
import { LanepackError } from '../base/error';
import { allocate, allocateUnzeroed } from '../addon/memory';
import { native } from '../addon/native';
import { codecNameOf, nativeCodec } from '../codecs/settings';

export const MAX_ID: number = 2 ** 32 - 1;

const fields = new Uint32Array(3);
let opened = 0;

/** The native reader of one list's bytes. */
export class Blocks {
  /** Tells it from every other, without keeping it alive. */
  readonly serial: number = opened++;
  readonly length: number;
  readonly codec: CodecName;
  readonly blockSize: number;
  readonly hasFreqs: boolean;
  readonly hasPositions: boolean;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    requireBytes(bytes, 'bytes');
    this.#bytes = bytes;
    this.length = native.openPostings(isa, bytes, fields);
    this.codec = codecNameOf(fields[0]);
    this.blockSize = fields[1];
    this.hasFreqs = fields[2] > 1;
    this.hasPositions = fields[2] > 2;
  }

  get bytes(): Uint8Array {
    requireAttached(this.#bytes, 'a posting list');
    return this.#bytes;
  }

  allIds(): Uint32Array {
    const ids = allocateUnzeroed(Uint32Array, this.length);
    native.readIds(isa, this.bytes, ids);
    return ids;
  }

  /** Decodes the first block from `from` on that could hold `id` or a later one, and returns its number. */
  seek(from: number, id: number, ids: Uint32Array): number {
    return native.seekBlock(isa, this.bytes, from, id, ids);
  }

  /** Fills `freqs` from `block` on. */
  readFreqs(block: number, freqs: Uint32Array): Uint32Array {
    native.readFrequencies(isa, this.bytes, block, freqs);
    return freqs;
  }

  /** The positions of the blocks from `block` on that have these frequencies. */
  positions(block: number, freqs: Uint32Array, limit = MAX_VALUES): Uint32Array {
    let count = 0;
    for (let i = 0; i < freqs.length; i++) count += freqs[i];
    const claim = (): string => `the posting list's frequencies from block ${block} claim ${count} positions`;
    if (count > this.bytes.length * nativeCodec(this.codec).maxValuesPerByte) {
      throw new LanepackError('ERR_CORRUPT', `${claim()}, more than its bytes can hold`);
    }
    if (count > limit) throw new LanepackError('ERR_LIMIT', `${claim()}, but the limit is ${limit}`);
    const positions = allocate(Uint32Array, count);
    native.readPositions(isa, this.bytes, block, freqs, positions);
    return positions;
  }

  decode(limit = MAX_VALUES): { docs: Uint32Array; freqs?: Uint32Array; positions?: Uint32Array } {
    if (this.length > limit) {
      throw new LanepackError(
        'ERR_LIMIT',
        `the posting list has ${this.length} postings, but the limit is ${limit}`,
      );
    }
    const docs = this.allIds();
    if (!this.hasFreqs) return { docs };
    const freqs = this.readFreqs(0, allocate(Uint32Array, this.length));
    return this.hasPositions ? { docs, freqs, positions: this.positions(0, freqs, limit) } : { docs, freqs };
  }
}
