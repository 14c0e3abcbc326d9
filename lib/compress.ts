import {
  kindOf,
  MAX_VALUES,
  notOneOf,
  requireAttached,
  requireBoolean,
  requireBytes,
  requireOptions,
  unexpected,
} from './arguments';
import type { CodecName } from './codecs';
import { cpu, isaNumber } from './cpu';
import { allocate, takeStaged } from './memory';
import { native } from './native';
import { nativeCodec, packSettings } from './settings';
import {
  ARRAY_CLASSES,
  ARRAY_KINDS,
  toTypedValues,
  typeNumber,
  VALUE_TYPES,
  type AnyValues,
  type ArrayOf,
  type TypedValues,
  type ValueType,
} from './values';

export interface CompressOptions {
  /** Default: `'adaptive'`. */
  codec?: CodecName | undefined;
  /** Store the gaps of non-decreasing values. The default, `'auto'`, does so if they are in order. */
  delta?: boolean | 'auto' | undefined;
  /** End the data with a CRC-32C. Default: true. */
  checksum?: boolean | undefined;
}

export interface DecompressOptions<Type extends ValueType = 'uint32'> {
  /** The type that was compressed, which `inspect` reports. Default: `'uint32'`. */
  type?: Type | undefined;
  /** Write the values at the start of this array, and return a view of them. */
  into?: ArrayOf[Type] | undefined;
  /** Refuse data that holds more values than this. Default: 2^28. */
  maxValues?: number | undefined;
}

export interface Inspection {
  version: number;
  codec: CodecName;
  type: ValueType;
  count: number;
  delta: boolean;
  checksum: boolean;
  byteLength: number;
}

const COMPRESS_OPTIONS = ['codec', 'delta', 'checksum'] as const;
const DECOMPRESS_OPTIONS = ['type', 'into', 'maxValues'] as const;

const VERIFIED = 1 << 16;

const isa = isaNumber(cpu.selected);
const headerFields = new Uint32Array(5);

/** Compresses values into bytes that carry their own version, codec, count and checksum. */
export function compress(values: AnyValues, options: CompressOptions = {}): Buffer {
  requireOptions(options, COMPRESS_OPTIONS);
  const { codec = 'adaptive', delta = 'auto', checksum = true } = options;
  if (delta !== 'auto' && typeof delta !== 'boolean') throw notOneOf('delta', [true, false, 'auto'], delta);
  requireBoolean(checksum, 'checksum');
  const settings = packSettings(nativeCodec(codec), isa, delta, checksum);
  const typed = toTypedValues(values);
  return takeStaged(native.stageCompressed(settings, typed, ARRAY_KINDS.indexOf(kindOf(typed))));
}

/** The reverse of `compress`. */
export function decompress(data: Uint8Array, options?: DecompressOptions): Uint32Array;
export function decompress<Type extends ValueType>(
  data: Uint8Array,
  options: DecompressOptions<Type> & { type: Type },
): ArrayOf[Type];
export function decompress(data: Uint8Array, options: DecompressOptions<ValueType> = {}): TypedValues {
  requireOptions(options, DECOMPRESS_OPTIONS);
  const { type, into, maxValues = MAX_VALUES } = options;
  if (!(Number.isInteger(maxValues) || maxValues === Infinity) || maxValues < 0) {
    throw unexpected('maxValues', 'a non-negative integer', maxValues);
  }
  requireBytes(data, 'data');
  const number = type === undefined ? 0 : typeNumber(type);
  const mode = isa | (number << 8);
  const limit = Math.min(maxValues, MAX_VALUES);

  if (into === undefined) {
    const values = allocate(ARRAY_CLASSES[number], native.countValues(mode, data, limit));
    native.decompressInto(mode | VERIFIED, data, values, limit);
    return values;
  }
  if (kindOf(into) !== ARRAY_KINDS[number]) {
    // If the type is what is wrong, that error helps more.
    native.countValues(mode, data, limit);
    throw unexpected(
      'into',
      `of class ${ARRAY_CLASSES[number].name}, for ${VALUE_TYPES[number]} values`,
      into,
    );
  }
  requireAttached(into, 'into');
  return into.subarray(0, native.decompressInto(mode, data, into, limit));
}

/** Reads the header and verifies the checksum, without decoding. */
export function inspect(data: Uint8Array): Inspection {
  requireBytes(data, 'data');
  const count = native.inspect(isa, data, headerFields);
  const [version, codecId, type, delta, checksum] = headerFields;
  return {
    version,
    codec: native.codecs.find(({ id }) => id === codecId)?.name as CodecName,
    type: VALUE_TYPES[type],
    count,
    delta: delta === 1,
    checksum: checksum === 1,
    byteLength: data.length,
  };
}
