import { unexpected } from '../base/arguments';

export interface RangeOptions {
  /** The first value to give, as in `slice`. Only the chunks that the range touches are decoded. */
  start?: number | undefined;
  /** The value to stop before, as in `slice`. */
  end?: number | undefined;
}

/** `least` is 0 where the count is not known in advance. */
export function requireRange({ start, end }: RangeOptions, least = -Infinity): void {
  for (const [name, index] of Object.entries({ start, end })) {
    if (index === undefined || (typeof index === 'number' && Math.trunc(index) === index && index >= least))
      continue;
    throw unexpected(name, least < 0 ? 'an integer' : 'a non-negative integer', index);
  }
}

/** Within `count` values. The end is never before the start. */
export function resolveRange(
  { start = 0, end = Infinity }: RangeOptions,
  count: number,
): [start: number, end: number] {
  const resolve = (index: number): number =>
    index < 0 ? Math.max(0, count + index) : Math.min(index, count);
  return [resolve(start), Math.max(resolve(start), resolve(end))];
}

/** The part of a range that lies among the `count` values from `first` on, counted from there. */
export function overlapOf(
  [start, end]: readonly [number, number],
  first: number,
  count: number,
): [start: number, end: number] {
  return resolveRange({ start: Math.max(0, start - first), end: Math.max(0, end - first) }, count);
}
