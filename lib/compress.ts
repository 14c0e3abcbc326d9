import {
  MAX_VALUES,
  notOneOf,
  requireBoolean,
  requireBytes,
  requireOptions,
  requireUint32Array,
  unexpected,
} from './arguments';
import type { CodecName } from './codecs';
import { cpu, isaNumber } from './cpu';
import { LanepackError } from './error';
import { allocateValues, takeStaged } from './memory';
import { native } from './native';
import { nativeCodec, packSettings } from './settings';
import { toUint32Array, type Values } from './values';

export interface CompressOptions {
  /** Default: `'group-simple'`. */
  codec?: CodecName | undefined;
  /** Store the gaps of non-decreasing values. The default, `'auto'`, does so if they are in order. */
  delta?: boolean | 'auto' | undefined;
  /** End the data with a CRC-32C. Default: true. */
  checksum?: boolean | undefined;
}

export interface DecompressOptions {
  /** Write the values at the start of this array, and return a view of them. */
  into?: Uint32Array | undefined;
  /** Refuse data that holds more values than this. Default: 2^28. */
  maxValues?: number | undefined;
}

export interface Inspection {
  version: number;
  codec: CodecName;
  type: 'uint32';
  count: number;
  delta: boolean;
  checksum: boolean;
  byteLength: number;
}

const COMPRESS_OPTIONS = ['codec', 'delta', 'checksum'] as const;
const DECOMPRESS_OPTIONS = ['into', 'maxValues'] as const;

const isa = isaNumber(cpu.selected);
const headerFields = new Uint32Array(5);

/** Compresses values into bytes that carry their own version, codec, count and checksum. */
export function compress(values: Values, options: CompressOptions = {}): Buffer {
  requireOptions(options, COMPRESS_OPTIONS);
  const { codec = 'group-simple', delta = 'auto', checksum = true } = options;
  if (delta !== 'auto' && typeof delta !== 'boolean') throw notOneOf('delta', [true, false, 'auto'], delta);
  requireBoolean(checksum, 'checksum');
  const settings = packSettings(nativeCodec(codec), isa, delta, checksum);
  return takeStaged(native.stageCompressed(settings, toUint32Array(values)));
}

/** The reverse of `compress`. */
export function decompress(data: Uint8Array, options: DecompressOptions = {}): Uint32Array {
  requireOptions(options, DECOMPRESS_OPTIONS);
  const { into, maxValues = MAX_VALUES } = options;
  if (!(Number.isInteger(maxValues) || maxValues === Infinity) || maxValues < 0) {
    throw unexpected('maxValues', 'a non-negative integer', maxValues);
  }
  requireBytes(data, 'data');
  if (into !== undefined) {
    requireUint32Array(into, 'into');
    return into.subarray(0, native.decompressInto(isa, data, into, Math.min(maxValues, MAX_VALUES), 1));
  }
  const count = native.inspect(isa, data, headerFields);
  if (count > maxValues) {
    throw new LanepackError('ERR_LIMIT', `the data holds ${count} values, but maxValues is ${maxValues}`);
  }
  const values = allocateValues(count);
  native.decompressInto(isa, data, values, count, 0);
  return values;
}

/** Reads the header and verifies the checksum, without decoding. */
export function inspect(data: Uint8Array): Inspection {
  requireBytes(data, 'data');
  const count = native.inspect(isa, data, headerFields);
  const [version, codecId, , delta, checksum] = headerFields;
  return {
    version,
    codec: native.codecs.find(({ id }) => id === codecId)?.name as CodecName,
    type: 'uint32',
    count,
    delta: delta === 1,
    checksum: checksum === 1,
    byteLength: data.length,
  };
}
