import type { Check, Settings } from '../../binding';
import {
  kindOf,
  notOneOf,
  requireAttached,
  requireBoolean,
  requireBytes,
  requireOptions,
  toLimit,
  unexpected,
} from '../base/arguments';
import type { Bytes } from '../base/bytes';
import type { CodecName } from '../codecs/names';
import { selectedIsa as isa } from '../addon/cpu';
import { LanepackError } from '../base/error';
import { allocateUnzeroed, takeStaged } from '../addon/memory';
import { native } from '../addon/native';
import { codecNameOf, nativeCodec, packSettings } from '../codecs/settings';
import {
  ARRAY_CLASSES,
  ARRAY_KINDS,
  borrowNumbers,
  toTypedValues,
  typeNumber,
  typeNumberOf,
  VALUE_TYPES,
  type AnyValues,
  type ArrayOf,
  type TypedValues,
  type ValueType,
} from '../codecs/values';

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

/** @internal */
export const COMPRESS_OPTIONS = ['codec', 'delta', 'checksum'] as const;
/** @internal */
export const DECOMPRESS_OPTIONS = ['type', 'into', 'maxValues'] as const;

/** @internal */
export const CHECK = { everything: 0, size: 1, header: 2 } as const;

const headerFields = new Uint32Array(6);

/** @internal */
export function compressSettings({
  codec = 'adaptive',
  delta = 'auto',
  checksum = true,
}: CompressOptions): Settings {
  if (delta !== 'auto' && typeof delta !== 'boolean') throw notOneOf('delta', [true, false, 'auto'], delta);
  requireBoolean(checksum, 'checksum');
  return packSettings(nativeCodec(codec), isa, delta, checksum);
}

/**
 * Compresses values into bytes that carry their own version, codec, count and checksum.
 *
 * @example
 * const data = compress([3, 10, 500]);
 * decompress(data); // => Uint32Array.of(3, 10, 500)
 */
export function compress(values: AnyValues, options: CompressOptions = {}): Bytes {
  requireOptions(options, COMPRESS_OPTIONS);
  const settings = compressSettings(options);
  const typed = Array.isArray(values) ? borrowNumbers(values) : toTypedValues(values);
  return takeStaged(native.stageCompressed(settings, typed, typeNumberOf(typed)));
}

/** @internal */
export function modeOf(type: number, check: Check): number {
  return isa | (type << 8) | (check << 16);
}

/** @internal */
export function requireInto(into: TypedValues, type: number, data: Uint8Array): void {
  if (kindOf(into) !== ARRAY_KINDS[type]) {
    // If the type is what is wrong, that error helps more.
    native.countValues(modeOf(type, CHECK.everything), data, toLimit(Infinity));
    throw unexpected('into', `of class ${ARRAY_CLASSES[type].name}, for ${VALUE_TYPES[type]} values`, into);
  }
  requireAttached(into, 'into');
}

/**
 * The reverse of `compress`.
 *
 * @example
 * const data = compress(Int32Array.of(-1, 5));
 * decompress(data, { type: 'int32' }); // => Int32Array.of(-1, 5)
 */
export function decompress(data: Uint8Array, options?: DecompressOptions): Uint32Array;
export function decompress<Type extends ValueType>(
  data: Uint8Array,
  options: DecompressOptions<Type> & { type: Type },
): ArrayOf[Type];
export function decompress(data: Uint8Array, options: DecompressOptions<ValueType> = {}): TypedValues {
  requireOptions(options, DECOMPRESS_OPTIONS);
  const { into } = options;
  const limit = toLimit(options.maxValues);
  const type = typeNumber(options.type);
  requireBytes(data, 'data');

  if (into === undefined) {
    const values = allocateUnzeroed(
      ARRAY_CLASSES[type],
      native.countValues(modeOf(type, CHECK.everything), data, limit),
    );
    if (native.decompressInto(modeOf(type, CHECK.size), data, values, limit) === values.length) return values;
    throw new LanepackError('ERR_CORRUPT', 'the data changed while it was being read');
  }
  requireInto(into, type, data);
  return into.subarray(0, native.decompressInto(modeOf(type, CHECK.everything), data, into, limit));
}

/** @internal */
export function readHeader(data: Uint8Array, check: Check): [header: Inspection, size: number] {
  const count = native.inspect(isa, data, headerFields, check);
  const [version, codec, type, delta, checksum, size] = headerFields;
  return [
    {
      version,
      codec: codecNameOf(codec),
      type: VALUE_TYPES[type],
      count,
      delta: delta === 1,
      checksum: checksum === 1,
      byteLength: data.length,
    },
    size,
  ];
}

/**
 * Reads the header and verifies the checksum, without decoding.
 *
 * @example
 * const { codec, count } = inspect(compress([3, 10, 500]));
 * [codec, count]; // => ['adaptive', 3]
 */
export function inspect(data: Uint8Array): Inspection {
  requireBytes(data, 'data');
  return readHeader(data, CHECK.everything)[0];
}
