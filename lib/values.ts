import { describe, kindOf, requireAttached, requireCount, unexpected } from './arguments';
import { LanepackError } from './error';
import { allocateValues } from './memory';

/** A `Uint32Array` is read in place; the others are copied into one. */
export type Values = Uint32Array | Uint16Array | Uint8Array | Uint8ClampedArray | readonly number[];

const UNSIGNED = 'a Uint32Array, Uint16Array, Uint8Array or array of numbers';

function fromNumbers(numbers: readonly unknown[]): Uint32Array {
  requireCount(numbers.length, 'the length of values');
  const values = allocateValues(numbers.length);
  for (let i = 0; i < values.length; i++) {
    const value = numbers[i];
    if (typeof value !== 'number' || value >>> 0 !== value) {
      throw new LanepackError(
        'ERR_INVALID_VALUE',
        `the value at index ${i} is ${describe(value)}, which is not an integer from 0 to 4294967295`,
      );
    }
    values[i] = value;
  }
  return values;
}

export function toUint32Array(values: Values): Uint32Array {
  const kind = kindOf(values);
  if (kind === 'Uint32Array') {
    requireAttached(values, 'values');
    return values as Uint32Array;
  }
  if (Array.isArray(values)) return fromNumbers(values);
  if (!kind?.startsWith('Uint')) throw unexpected('values', UNSIGNED, values);
  requireAttached(values, 'values');
  requireCount(values.length, 'the length of values');
  const widened = allocateValues(values.length);
  widened.set(values);
  return widened;
}
