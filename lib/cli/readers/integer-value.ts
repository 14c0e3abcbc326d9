import type { ValueType } from '../..';
import { quoted } from '../print';
import { ARRAY_OF, VALUE_TYPES, type TypedValues } from '../types';

const RANGES: Record<ValueType, [least: bigint, most: bigint]> = {
  uint32: [0n, 2n ** 32n - 1n],
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  number: [1n - 2n ** 53n, 2n ** 53n - 1n],
};

/** It fits every type. */
export const PLAIN = /^\d{1,9}$/;
const INTEGER = /^(["']?)\s*([+\-\u2212]?)(\d+)\s*\1$/;

export const isWide = (type: ValueType): boolean => type.endsWith('64');

/** `fault` makes the error, from what is wrong. */
export function parseInteger(
  token: string,
  type: ValueType,
  fault: (what: string) => Error,
): number | bigint {
  if (PLAIN.test(token)) return isWide(type) ? BigInt(token) : Number(token);
  const [, , sign, digits] = INTEGER.exec(token) ?? [];
  if (!digits) throw fault(`${quoted(token)} is not an integer`);
  const value = sign === '' || sign === '+' ? BigInt(digits) : -BigInt(digits);
  const fits = (own: ValueType): boolean => value >= RANGES[own][0] && value <= RANGES[own][1];
  if (!fits(type)) {
    const better = VALUE_TYPES.find(fits);
    throw fault(`${quoted(token)} does not fit ${type}${better ? `; pass --type ${better}` : ''}`);
  }
  return isWide(type) ? value : Number(value);
}

export function toArray(values: (number | bigint)[], type: ValueType): TypedValues {
  const array = new ARRAY_OF[type](values.length);
  (array as Uint32Array).set(values as number[]);
  return array;
}
