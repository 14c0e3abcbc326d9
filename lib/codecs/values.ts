import { describe, kindOf, notOneOf, requireAttached, requireCount, unexpected } from '../base/arguments';
import { LanepackError } from '../base/error';
import { allocate, allocateUnzeroed, type ArrayClass } from '../addon/memory';

/** Unsigned 32-bit values. A `Uint32Array` is read in place; the others are copied into one. */
export type Values = Uint32Array | Uint16Array | Uint8Array | Uint8ClampedArray | readonly number[];

/** What `compress` takes. */
export type AnyValues =
  Values | Int32Array | Int16Array | Int8Array | BigUint64Array | BigInt64Array | Float64Array;

/** The array that holds each type of value. */
export interface ArrayOf {
  uint32: Uint32Array;
  int32: Int32Array;
  uint64: BigUint64Array;
  int64: BigInt64Array;
  /** Safe integers. */
  number: Float64Array;
}

export type ValueType = keyof ArrayOf;
export type TypedValues = ArrayOf[ValueType];

/** In the order of native/container/header.hpp. */
export const VALUE_TYPES: readonly ValueType[] = ['uint32', 'int32', 'uint64', 'int64', 'number'];
export const ARRAY_CLASSES: readonly ArrayClass<TypedValues>[] = [
  Uint32Array,
  Int32Array,
  BigUint64Array,
  BigInt64Array,
  Float64Array,
];
export const ARRAY_KINDS: readonly (string | undefined)[] = ARRAY_CLASSES.map(({ name }) => name);

export function typeNumberOf(values: TypedValues): number {
  return ARRAY_KINDS.indexOf(kindOf(values));
}

export function typeNumber(type: ValueType | undefined): number {
  if (type === undefined) return 0;
  const number = VALUE_TYPES.indexOf(type);
  if (number < 0) throw notOneOf('type', VALUE_TYPES, type);
  return number;
}

// Looking at all of a huge array would stall the event loop.
const ADVICE_RANGE = 10_000;

/** Which array would hold the integers around index `at`, if any. */
function adviceFor(all: readonly unknown[], at: number): string {
  const numbers = all.slice(Math.max(0, at - ADVICE_RANGE), at + ADVICE_RANGE);
  // Unlike every(), findIndex() visits holes.
  if (numbers.findIndex((value) => typeof value !== 'bigint' && !Number.isInteger(value)) >= 0) return '';
  const integers = numbers as readonly (number | bigint)[];
  const within = (least: bigint, limit: bigint): boolean =>
    integers.every((value) => value >= least && value < limit);
  const safe = integers.every((value) => Number.isSafeInteger(value));
  const ways = safe ? ["with { type: 'number' }"] : [];
  if (safe && within(-(2n ** 31n), 2n ** 31n)) ways.push('in an Int32Array');
  else if (within(0n, 2n ** 64n)) ways.push('in a BigUint64Array');
  else if (within(-(2n ** 63n), 2n ** 63n)) ways.push('in a BigInt64Array');
  return ways.length > 0 ? `; compress() takes such values ${ways.join(', or ')}` : '';
}

function invalidValue(
  numbers: readonly unknown[],
  at: number,
  name: string,
  firstIndex: number,
): LanepackError {
  return new LanepackError(
    'ERR_INVALID_VALUE',
    `in ${name}, the value at index ${firstIndex + at} is ${describe(numbers[at])}, which is not a whole number from 0 to 4294967295${name === 'values' ? adviceFor(numbers, at) : ''}`,
  );
}

function fromNumbers(
  numbers: readonly unknown[],
  name: string,
  firstIndex: number,
  from = 0,
  to = numbers.length,
): Uint32Array {
  requireCount(to - from, `the length of ${name}`);
  const values = allocate(Uint32Array, to - from);
  for (let i = 0; i < values.length; i++) {
    const value = numbers[from + i];
    if (typeof value !== 'number' || value >>> 0 !== value)
      throw invalidValue(numbers, from + i, name, firstIndex);
    values[i] = value;
  }
  return values;
}

// Allocating an array costs more than filling it. Only the pages that have been used take memory.
const SCRATCH_VALUES = 1 << 20;
const scratch = new Uint32Array(SCRATCH_VALUES);
let scratchUses = 0;

/** For an array that goes straight to a native call. The result is valid until this is called again. */
export function borrowNumbers(numbers: readonly unknown[]): Uint32Array {
  const count = numbers.length;
  if (count > SCRATCH_VALUES) return fromNumbers(numbers, 'values', 0);
  const use = ++scratchUses;
  for (let i = 0; i < count; i++) {
    const value = numbers[i];
    if (typeof value !== 'number' || value >>> 0 !== value) throw invalidValue(numbers, i, 'values', 0);
    // The mask changes nothing, and spares V8 a check of the bounds.
    scratch[i & (SCRATCH_VALUES - 1)] = value;
  }
  // A getter of the array may have called lanepack meanwhile.
  return use === scratchUses ? scratch.subarray(0, count) : fromNumbers(numbers, 'values', 0);
}

/** C++ checks that each is a safe integer. */
function toDoubles(
  numbers: readonly unknown[],
  firstIndex: number,
  from = 0,
  to = numbers.length,
): Float64Array {
  requireCount(to - from, 'the length of values');
  const values = allocateUnzeroed(Float64Array, to - from);
  for (let i = 0; i < values.length; i++) {
    const value = numbers[from + i];
    if (typeof value !== 'number') {
      throw new LanepackError(
        'ERR_INVALID_VALUE',
        `in values, the value at index ${firstIndex + from + i} is ${describe(value)}, which is not a number`,
      );
    }
    values[i] = value;
  }
  return values;
}

function widen<Wide extends Uint32Array | Int32Array | Float64Array>(
  Class: ArrayClass<Wide>,
  values: ArrayLike<number>,
): Wide {
  requireAttached(values, 'values');
  requireCount(values.length, 'the length of values');
  const wide = allocate(Class, values.length);
  wide.set(values);
  return wide;
}

/** `name` is for errors. */
export function toUint32Array(values: Values, name = 'values'): Uint32Array {
  const kind = kindOf(values);
  if (kind === 'Uint32Array') {
    requireAttached(values, name);
    return values as Uint32Array;
  }
  if (Array.isArray(values)) return fromNumbers(values, name, 0);
  if (kind?.startsWith('Uint')) return widen(Uint32Array, values);
  throw unexpected(name, 'a Uint32Array, Uint16Array, Uint8Array or array of numbers', values);
}

function toNumbers(values: AnyValues, kind: string | undefined): Float64Array {
  if (Array.isArray(values)) return toDoubles(values, 0);
  if (kind !== undefined && !kind.startsWith('Big')) return widen(Float64Array, values as Int32Array);
  throw unexpected('values', "numbers, since type is 'number'", values);
}

export function toTypedValues(values: AnyValues, type?: 'number'): TypedValues {
  const kind = kindOf(values);
  if (type !== undefined && kind !== 'Float64Array') return toNumbers(values, kind);
  if (
    kind === 'Int32Array' ||
    kind === 'BigUint64Array' ||
    kind === 'BigInt64Array' ||
    kind === 'Float64Array'
  ) {
    requireAttached(values, 'values');
    return values as TypedValues;
  }
  if (kind === 'Int16Array' || kind === 'Int8Array') return widen(Int32Array, values as Int16Array);
  if (kind === 'Uint32Array' || Array.isArray(values) || kind?.startsWith('Uint'))
    return toUint32Array(values as Values);
  throw unexpected('values', 'a typed array of integers, or an array of numbers', values);
}

/** The values from `from` up to `to`, converted if need be. Their errors count from `firstIndex`. */
export function sliceOf(
  values: AnyValues,
  from: number,
  to: number,
  type?: 'number',
  firstIndex = 0,
): TypedValues {
  if (Array.isArray(values)) {
    const end = Math.max(from, Math.min(to, values.length));
    return type
      ? toDoubles(values, firstIndex, from, end)
      : fromNumbers(values, 'values', firstIndex, from, end);
  }
  // This refuses it, and names what it was given.
  if (kindOf(values) === undefined) return toTypedValues(values, type);
  requireAttached(values, 'values');
  return toTypedValues((values as TypedValues).subarray(from, to), type);
}

/** Copies between arrays of one type. */
export function copyValues(source: TypedValues, target: TypedValues, at = 0): void {
  (target as Uint32Array).set(source as Uint32Array, at);
}

/** The error for the first value that is less than the one before it. */
export function unsortedError(
  values: TypedValues,
  firstIndex = 0,
  before: number | bigint = values[0],
): LanepackError {
  for (let i = 0; i < values.length; before = values[i++]) {
    if (values[i] < before) {
      return new LanepackError(
        'ERR_UNSORTED',
        `delta needs non-decreasing values, but the value at index ${firstIndex + i} is ${values[i]}, after ${before}`,
      );
    }
  }
  return new LanepackError('ERR_UNSORTED', 'the values changed while they were being encoded');
}
