// Each frame is the container of up to 65,536 values, without a checksum of its own.
import type { Settings } from '../../binding';
import { describe, notOneOf, requireOptions, toLimit } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { CHUNK_VALUES, MAX_CHUNK_BYTES } from '../container/chunks';
import type { CodecName } from '../codecs/names';
import { compressSettings, decompress, inspect, type Inspection } from '../container/compress';
import { LanepackError } from '../base/error';
import { allocate } from '../addon/memory';
import { native } from '../addon/native';
import {
  ARRAY_CLASSES,
  copyValues,
  sliceOf,
  typeNumber,
  typeNumberOf,
  unsortedError,
  VALUE_TYPES,
  type AnyValues,
  type ArrayOf,
  type TypedValues,
  type ValueType,
} from '../codecs/values';
import { ContainerReader } from './container';
import { FrameReader, FrameWriter } from './frames';
import { createPacedStream, type Steps } from './paced';
import type { TypedTransform } from './typed';

export interface CompressStreamOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** As for `compress`. `'auto'` decides for each frame. */
  delta?: boolean | 'auto' | undefined;
  signal?: AbortSignal | undefined;
}

export interface DecompressStreamOptions {
  /** `'container'` reads the output of `compress`. Default: `'stream'`. */
  format?: 'stream' | 'container' | undefined;
  /** Refuse any other type. Default: give the type that is stored. */
  type?: ValueType | undefined;
  /** Refuse a stream that holds more values than this. Default: no limit. */
  maxValues?: number | undefined;
  signal?: AbortSignal | undefined;
}

// Chunks are often large, and Node's default would hold sixteen.
const HELD_CHUNKS = 4;
const FORMATS = ['stream', 'container'] as const;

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

  *transform(chunk: AnyValues): Generator<Bytes> {
    const values = sliceOf(chunk, 0, 0);
    // The length is noted, since the caller could shrink the chunk while this waits for the reader.
    const [start, length] = [this.#written + this.#filled, chunk.length];
    if (length === 0) return;
    const held = (this.#held ??= allocate(ARRAY_CLASSES[typeNumberOf(values)], CHUNK_VALUES));
    if (typeNumberOf(values) !== typeNumberOf(held)) {
      const type = VALUE_TYPES[typeNumberOf(held)];
      throw new LanepackError(
        'ERR_WRONG_TYPE',
        `the stream holds ${type} values, but the chunk at index ${start} is ${describe(chunk)}`,
      );
    }
    for (let at = 0; at < length;) {
      const part = sliceOf(chunk, at, Math.min(length, at + CHUNK_VALUES - this.#filled), start);
      if (part.length === 0)
        throw new LanepackError('ERR_INVALID_ARGUMENT', 'a chunk shrank while it was being written');
      at += part.length;
      if (part.length === CHUNK_VALUES) {
        yield this.#frame(part);
      } else {
        copyValues(part, held, this.#filled);
        this.#filled = (this.#filled + part.length) % CHUNK_VALUES;
        if (this.#filled === 0) yield this.#frame(held);
      }
    }
  }

  *flush(): Generator<Bytes> {
    if (this.#held && this.#filled > 0) yield this.#frame(this.#held.subarray(0, this.#filled));
    yield this.#frames.endMark();
  }

  #frame(values: TypedValues): Bytes {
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

/**
 * Takes chunks of values, of any size and of one type, and gives bytes that do not depend on the chunking.
 *
 * @example
 * const { pipeline } = require('node:stream/promises');
 * await pipeline([[1, 2, 3], [10, 20]], createCompressStream(), fs.createWriteStream('ids.lp'));
 */
export function createCompressStream(options: CompressStreamOptions = {}): TypedTransform<AnyValues, Bytes> {
  requireOptions(options, ['codec', 'delta', 'signal']);
  return createPacedStream(new Compressor(options), {
    writableHighWaterMark: HELD_CHUNKS,
    signal: options.signal,
  });
}

type OnHeader = (header: Inspection) => void;

function requireWithin(count: number, maxValues: number): void {
  if (count > maxValues)
    throw new LanepackError('ERR_LIMIT', `there are over ${maxValues} values, which is maxValues`);
}

function frameSteps(
  type: ValueType | undefined,
  maxValues: number,
  onHeader: OnHeader,
): Steps<Uint8Array, TypedValues> {
  let first: Inspection | undefined;
  let count = 0;
  return new FrameReader('values', MAX_CHUNK_BYTES).steps((payload): TypedValues[] => {
    if (!first) onHeader((first = inspect(payload)));
    const values = decompress(payload, { type: type ?? first.type, maxValues: CHUNK_VALUES });
    requireWithin((count += values.length), maxValues);
    return [values];
  });
}

function containerSteps(
  type: ValueType | undefined,
  maxValues: number,
  onHeader: OnHeader,
): Steps<Uint8Array, TypedValues> {
  return new ContainerReader((header) => {
    if (header.type !== (type ?? header.type))
      throw new LanepackError('ERR_WRONG_TYPE', `the data holds ${header.type} values, not ${String(type)}`);
    requireWithin(header.count, maxValues);
    onHeader(header);
  });
}

/**
 * Takes the bytes of `createCompressStream`, cut anywhere, and gives typed arrays.
 *
 * @example
 * const stream = createCompressStream().end([1, 2, 3]).pipe(createDecompressStream());
 * await stream.toArray(); // => [Uint32Array.of(1, 2, 3)]
 */
export function createDecompressStream<Type extends ValueType = ValueType>(
  options: DecompressStreamOptions & { type?: Type | undefined } = {},
): TypedTransform<Uint8Array, ArrayOf[Type]> {
  requireOptions(options, ['format', 'type', 'maxValues', 'signal']);
  const { format = 'stream', type, maxValues = Infinity, signal } = options;
  if (!FORMATS.includes(format)) throw notOneOf('format', FORMATS, format);
  toLimit(maxValues);
  typeNumber(type);

  const steps = (format === 'stream' ? frameSteps : containerSteps)(
    type,
    maxValues,
    ({ version, codec, type: stored, count, delta, checksum }) => {
      stream.emit('header', { version, codec, type: stored, count, delta, checksum });
    },
  );
  const stream = createPacedStream(steps, { readableObjectMode: true, highWaterMark: HELD_CHUNKS, signal });
  return stream as TypedTransform<Uint8Array, ArrayOf[Type]>;
}
