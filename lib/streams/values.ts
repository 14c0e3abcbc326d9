// Each frame is the container of up to 65,536 values, without a checksum of its own.
import type { Transform } from 'node:stream';
import type { Settings } from '../../binding';
import { describe, requireOptions, toLimit } from '../base/arguments';
import { CHUNK_VALUES, MAX_CHUNK_BYTES } from '../container/chunks';
import type { CodecName } from '../codecs/names';
import { compressSettings, decompress, inspect } from '../container/compress';
import { LanepackError } from '../base/error';
import { allocate } from '../addon/memory';
import { native } from '../addon/native';
import {
  ARRAY_CLASSES,
  copyValues,
  toTypedValues,
  typeNumber,
  typeNumberOf,
  unsortedError,
  VALUE_TYPES,
  type AnyValues,
  type TypedValues,
  type ValueType,
} from '../codecs/values';
import { FrameReader, FrameWriter } from './frames';
import { PacedTransform, type Steps } from './paced';

export interface CompressStreamOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** As for `compress`. `'auto'` decides for each frame. */
  delta?: boolean | 'auto' | undefined;
  signal?: AbortSignal | undefined;
}

export interface DecompressStreamOptions {
  /** Refuse any other type. Default: give the type that is stored. */
  type?: ValueType | undefined;
  /** Refuse a stream that holds more values than this. Default: no limit. */
  maxValues?: number | undefined;
  signal?: AbortSignal | undefined;
}

// Chunks are often large, and Node's default would hold sixteen.
const HELD_CHUNKS = 4;

class Compressor implements Steps<AnyValues> {
  readonly #settings: Settings;
  readonly #sorted: boolean;
  readonly #frames = new FrameWriter('values');
  #held: TypedValues | undefined;
  #filled = 0;
  #written = 0;
  #last: number | bigint | undefined;

  constructor({ codec, delta }: CompressStreamOptions) {
    this.#settings = compressSettings({ codec, delta, checksum: false });
    this.#sorted = delta === true;
  }

  *transform(chunk: AnyValues): Generator<Buffer> {
    let values = toTypedValues(chunk, this.#written + this.#filled);
    if (values.length === 0) return;
    const held = (this.#held ??= allocate(ARRAY_CLASSES[typeNumberOf(values)], CHUNK_VALUES));
    if (typeNumberOf(values) !== typeNumberOf(held)) {
      const type = VALUE_TYPES[typeNumberOf(held)];
      throw new LanepackError(
        'ERR_WRONG_TYPE',
        `the stream holds ${type} values, but the chunk at index ${this.#written + this.#filled} is ${describe(chunk)}`,
      );
    }
    // Its length is noted, since the caller could detach it while this waits for the reader.
    for (let left = values.length; left > 0;) {
      const part = toTypedValues(values).subarray(0, CHUNK_VALUES - this.#filled);
      if (part.length === 0)
        throw new LanepackError('ERR_INVALID_ARGUMENT', 'a chunk shrank while it was being written');
      values = values.subarray(part.length);
      left -= part.length;
      if (part.length === CHUNK_VALUES) {
        yield this.#frame(part);
      } else {
        copyValues(part, held, this.#filled);
        this.#filled = (this.#filled + part.length) % CHUNK_VALUES;
        if (this.#filled === 0) yield this.#frame(held);
      }
    }
  }

  *flush(): Generator<Buffer> {
    if (this.#held && this.#filled > 0) yield this.#frame(this.#held.subarray(0, this.#filled));
    yield this.#frames.endMark();
  }

  #frame(values: TypedValues): Buffer {
    const unsorted = (): LanepackError => unsortedError(values, this.#written, this.#last);
    if (this.#sorted && values[0] < (this.#last ?? values[0])) throw unsorted();
    let size: number;
    try {
      size = native.stageCompressed(this.#settings, values, typeNumberOf(values));
    } catch (error) {
      // Its index would count from the start of the frame.
      throw error instanceof LanepackError && error.code === 'ERR_UNSORTED' ? unsorted() : error;
    }
    this.#written += values.length;
    this.#last = values[values.length - 1];
    return this.#frames.frame(size, (payload) => {
      native.takeStaged(payload);
    });
  }
}

/** Takes chunks of values, of any size and of one type, and gives bytes that do not depend on the chunking. */
export function createCompressStream(options: CompressStreamOptions = {}): Transform {
  requireOptions(options, ['codec', 'delta', 'signal']);
  return new PacedTransform(new Compressor(options), {
    writableHighWaterMark: HELD_CHUNKS,
    signal: options.signal,
  });
}

/** Takes the bytes of `createCompressStream`, cut anywhere, and gives typed arrays. */
export function createDecompressStream(options: DecompressStreamOptions = {}): Transform {
  requireOptions(options, ['type', 'maxValues', 'signal']);
  const { maxValues = Infinity, signal } = options;
  let { type } = options;
  toLimit(maxValues);
  typeNumber(type);

  const frames = new FrameReader('values', MAX_CHUNK_BYTES);
  let count = 0;
  const decode = (payload: Uint8Array): TypedValues[] => {
    const values = decompress(payload, { type: (type ??= inspect(payload).type), maxValues: CHUNK_VALUES });
    if ((count += values.length) > maxValues)
      throw new LanepackError('ERR_LIMIT', `there are over ${maxValues} values, which is maxValues`);
    return [values];
  };
  return new PacedTransform(frames.steps(decode), {
    readableObjectMode: true,
    highWaterMark: HELD_CHUNKS,
    signal,
  });
}
