import { LanepackError, type Codec, type CodecName, type Isa } from '../..';
import { rawBytes } from '../types';
import type { Batch, Collection } from './collection';

export interface Measurement {
  codec: CodecName;
  isa: Isa;
  bitsPerInteger: number;
  /** Million integers a second. */
  encodeSpeed: number;
  decodeSpeed: number;
}

const MIN_ROUNDS = 3;
const MAX_ROUNDS = 1000;
const MIN_MILLISECONDS = 50;

/** The median speed of `pass`, after one pass to warm the caches. */
export function speedOf(pass: () => void, integers: number): number {
  pass();
  const times: number[] = [];
  for (let spent = 0; times.length < MIN_ROUNDS || (spent < MIN_MILLISECONDS && times.length < MAX_ROUNDS);) {
    const start = performance.now();
    pass();
    times.push(performance.now() - start);
    spent += times[times.length - 1];
  }
  return integers / times.sort((a, b) => a - b)[times.length >> 1] / 1000;
}

function maxBatchSize(codec: Codec, { offsets }: Batch): number {
  let size = 0;
  for (let i = 1; i < offsets.length; i++) size += codec.maxEncodedSize(offsets[i] - offsets[i - 1]);
  return size;
}

interface EncodedBatches {
  encoded: (Batch & { bytes: Buffer; byteOffsets: Uint32Array })[];
  /** Room to encode any batch into, and to decode any into. */
  scratch: Buffer;
  decoded: Uint32Array;
}

/** Checks the round trip of every list. */
export function encodeBatches(codec: Codec, batches: Batch[]): EncodedBatches {
  const most = (size: (batch: Batch) => number): number =>
    batches.reduce((max, batch) => Math.max(max, size(batch)), 0);
  const scratch = Buffer.alloc(most((batch) => maxBatchSize(codec, batch)));
  const decoded = new Uint32Array(most(({ values }) => values.length));

  const encoded = batches.map(({ values, offsets }) => {
    const byteOffsets = new Uint32Array(offsets.length);
    const bytes = Buffer.from(scratch.subarray(0, codec.encodeMany(values, offsets, scratch, byteOffsets)));
    codec.decodeMany(bytes, byteOffsets, decoded.fill(0xdeadbeef), offsets);
    if (!rawBytes(values).equals(rawBytes(decoded.subarray(0, values.length)))) {
      throw new LanepackError(
        'ERR_CORRUPT',
        `${codec.name} on ${codec.isa} decoded a wrong value; please report this`,
      );
    }
    return { values, offsets, bytes, byteOffsets };
  });
  return { encoded, scratch, decoded };
}

/** Checks the round trip, then times both directions. */
export function measure(codec: Codec, { batches, integers }: Collection): Measurement {
  const { encoded, scratch, decoded } = encodeBatches(codec, batches);
  return {
    codec: codec.name,
    isa: codec.isa,
    bitsPerInteger: (8 * encoded.reduce((sum, { bytes }) => sum + bytes.length, 0)) / integers,
    encodeSpeed: speedOf(() => {
      for (const batch of encoded) codec.encodeMany(batch.values, batch.offsets, scratch, batch.byteOffsets);
    }, integers),
    decodeSpeed: speedOf(() => {
      for (const batch of encoded) codec.decodeMany(batch.bytes, batch.byteOffsets, decoded, batch.offsets);
    }, integers),
  };
}
