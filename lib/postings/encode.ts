import { requireOptions, unexpected } from '../base/arguments';
import type { Bytes } from '../base/platform';
import type { CodecName } from '../codecs/names';
import { selectedIsa } from '../addon/cpu';
import { LanepackError } from '../base/error';
import { takeStaged } from '../addon/memory';
import { native } from '../addon/native';
import { nativeCodec, packSettings } from '../codecs/settings';
import { toUint32Array, type Values } from '../codecs/values';

export interface Postings {
  /** Strictly increasing. */
  docs: Values;
  /** One for each document. */
  freqs?: Values | undefined;
  /** Flat: `freqs[i]` of them for document i. */
  positions?: Values | undefined;
}

export interface PostingOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** The postings between skips, from 1 to 65,536. Default: 1,024. */
  blockSize?: number | undefined;
}

const DEFAULT_BLOCK_SIZE = 1024;
/** @internal */
export const MAX_BLOCK_SIZE = 65536;

/** @internal */
export function postingsEncoder(
  { codec = 'adaptive', blockSize = DEFAULT_BLOCK_SIZE }: PostingOptions,
  { checksum = true, pooled = true } = {},
): (postings: Postings) => Bytes {
  if (!Number.isInteger(blockSize) || blockSize < 1 || blockSize > MAX_BLOCK_SIZE) {
    throw unexpected('blockSize', `an integer from 1 to ${MAX_BLOCK_SIZE}`, blockSize);
  }
  const settings = packSettings(nativeCodec(codec), selectedIsa, false, checksum);
  return ({ docs, freqs, positions }) => {
    if (positions !== undefined && freqs === undefined) {
      throw new LanepackError(
        'ERR_INVALID_ARGUMENT',
        'positions needs freqs, to say how many belong to each document',
      );
    }
    const parts = [toUint32Array(docs, 'docs')];
    if (freqs !== undefined) parts.push(toUint32Array(freqs, 'freqs'));
    if (positions !== undefined) parts.push(toUint32Array(positions, 'positions'));
    return takeStaged(native.stagePostings(settings, blockSize, parts), pooled);
  };
}

/** @internal */
export const POSTINGS_KEYS = ['term', 'docs', 'freqs', 'positions'] as const;

/**
 * The bytes of a `PostingList`. A `term`, as the postings stream gives, is ignored.
 *
 * @example
 * const bytes = encodePostings({ docs: [2, 7], freqs: [1, 4] });
 * new PostingList(bytes).decode().freqs; // => Uint32Array.of(1, 4)
 */
export function encodePostings(postings: Postings, options: PostingOptions = {}): Bytes {
  requireOptions<Postings & { term?: string }>(postings, POSTINGS_KEYS, 'postings');
  requireOptions(options, ['codec', 'blockSize']);
  return postingsEncoder(options)(postings);
}
