// Each frame is whole records: a term's UTF-8 bytes, then its posting list without a checksum of its own.
// Both follow their length, as a varint.
import { describe, requireAttached, requireOptions, toLimit, unexpected } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { LanepackError } from '../base/error';
import { textOf, utf8Of, type Bytes } from '../base/platform';
import { varintOf, VarintReader } from '../base/varint';
import { Blocks } from '../postings/blocks';
import { MAX_BLOCK_SIZE, POSTINGS_KEYS, postingsEncoder, type Postings } from '../postings/encode';
import type { DecodedPostings } from '../postings/list';
import { FrameReader, FrameWriter } from './frames';
import { createPacedStream } from './paced';
import type { Steps } from './steps';
import type { TypedTransform } from './typed';

export interface TermPostings extends Postings {
  term: string;
}

export interface DecodedTermPostings extends DecodedPostings {
  term: string;
}

export interface PostingsEncoderOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  signal?: AbortSignal | undefined;
}

export interface PostingsDecoderOptions {
  /** Refuse a list with more postings or positions than this. Default: 2^28. */
  maxValues?: number | undefined;
  signal?: AbortSignal | undefined;
}

// A frame ends with the record that takes it to this size.
const FRAME_BYTES = 64 * 1024;
const MAX_FRAME_BYTES = 2 ** 31;

class Encoder implements Steps<TermPostings> {
  readonly #encode: (postings: Postings) => Uint8Array;
  readonly #frames = new FrameWriter('postings');
  readonly #held = new Uint8Array(FRAME_BYTES);
  #filled = 0;
  #records = 0;

  constructor(codec: CodecName | undefined) {
    // Nothing skips in a stream.
    this.#encode = postingsEncoder({ codec, blockSize: MAX_BLOCK_SIZE }, { checksum: false });
  }

  *transform(record: TermPostings): Generator<Bytes> {
    const [term, list] = this.#encodeRecord(record);
    this.#records++;
    const parts = [varintOf(term.length), term, varintOf(list.length), list];
    if (parts.reduce((size, part) => size + part.length, this.#filled) >= FRAME_BYTES) {
      yield this.#frames.frameOf(this.#held.subarray(0, this.#filled), ...parts);
      this.#filled = 0;
      return;
    }
    for (const part of parts) {
      this.#held.set(part, this.#filled);
      this.#filled += part.length;
    }
  }

  *flush(): Generator<Bytes> {
    if (this.#filled > 0) yield this.#frames.frameOf(this.#held.subarray(0, this.#filled));
    yield this.#frames.endMark();
  }

  #encodeRecord(record: TermPostings): [term: Uint8Array, list: Uint8Array] {
    requireOptions(record, POSTINGS_KEYS, `record ${this.#records}`);
    const { term } = record;
    // UTF-8 cannot hold half of a surrogate pair.
    if (typeof term !== 'string' || /\p{Surrogate}/u.test(term))
      throw unexpected(`the term of record ${this.#records}`, 'a well-formed string', term);
    try {
      const parts: [Uint8Array, Uint8Array] = [utf8Of(term), this.#encode(record)];
      if (parts[0].length + parts[1].length > MAX_FRAME_BYTES - 2 * FRAME_BYTES)
        throw new LanepackError('ERR_LIMIT', 'it takes 2 GiB or more');
      return parts;
    } catch (cause) {
      if (!(cause instanceof LanepackError)) throw cause;
      throw new LanepackError(
        cause.code,
        `record ${this.#records}, for term ${describe(term)}: ${cause.message}`,
        { cause },
      );
    }
  }
}

function* decodeRecords(bytes: Uint8Array, limit: number): Generator<DecodedTermPostings> {
  const size = bytes.length;
  let at = 0;
  const lengths = new VarintReader();
  const field = (): Uint8Array => {
    // The chunk's owner may have given it away while this waited for a reader.
    requireAttached(bytes, 'a chunk');
    let length: number | undefined;
    while (length === undefined && at < size) length = lengths.take(bytes[at++]);
    if (length === undefined || at + length > size)
      throw new LanepackError('ERR_CORRUPT', 'a record runs past its end');
    return bytes.subarray(at, (at += length));
  };
  while (at < size) yield { term: textOf(field()), ...new Blocks(field()).decode(limit) };
}

/**
 * Takes `{ term, docs, freqs?, positions? }` records, and gives bytes.
 *
 * @example
 * const { pipeline } = require('node:stream/promises');
 * await pipeline([{ term: 'cat', docs: [2, 7] }], createPostingsEncoder(), fs.createWriteStream('lists.lp'));
 */
export function createPostingsEncoder(
  options: PostingsEncoderOptions = {},
): TypedTransform<TermPostings, Bytes> {
  requireOptions(options, ['codec', 'signal']);
  return createPacedStream(new Encoder(options.codec), { signal: options.signal });
}

/**
 * Takes the bytes of `createPostingsEncoder`, cut anywhere, and gives the records, with `Uint32Array`s.
 *
 * @example
 * const bytes = createPostingsEncoder().end({ term: 'cat', docs: [2, 7] });
 * await bytes.pipe(createPostingsDecoder()).toArray(); // => [{ term: 'cat', docs: Uint32Array.of(2, 7) }]
 */
export function createPostingsDecoder(
  options: PostingsDecoderOptions = {},
): TypedTransform<Uint8Array, DecodedTermPostings> {
  requireOptions(options, ['maxValues', 'signal']);
  const limit = toLimit(options.maxValues);
  const steps = new FrameReader('postings', MAX_FRAME_BYTES).steps((payload) =>
    decodeRecords(payload, limit),
  );
  return createPacedStream(steps, { readableObjectMode: true, signal: options.signal });
}
