// Faulting in the pages of a fresh array takes many times as long as decoding into it.
import { setTimeout } from 'node:timers';
import { native } from './native';

const MIN_BYTES = 64 << 10;
const MAX_KEPT_BYTES = 4 << 20;
const KEPT_MILLISECONDS = 1000;

// V8 frees dead arrays by the dozen megabytes. glibc then returns the top of its heap to the system, and the
// next arrays fault it in again. Keeping the highest array alive for a moment keeps the pages below it.
let highest: { array: ArrayBufferView; height: number } | undefined;

/** `height` is where `array` lies in the heap. */
export function keepIfHighest(array: ArrayBufferView, height: number): void {
  if (height <= (highest?.height ?? 0) || array.byteLength > MAX_KEPT_BYTES) return;
  if (!highest) setTimeout(() => (highest = undefined), KEPT_MILLISECONDS).unref();
  highest = { array, height };
}

/** Returns `fresh`, an array of `size` bytes that is about to be filled. */
export function advised<View extends ArrayBufferView>(fresh: View, size: number): View {
  if (size >= MIN_BYTES) keepIfHighest(fresh, native.adviseFilling(new Uint8Array(fresh.buffer)));
  return fresh;
}
