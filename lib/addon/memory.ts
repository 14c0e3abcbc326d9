import { markAsUntransferable } from 'node:worker_threads';
import { LanepackError } from '../base/error';
import { native } from './native';
import { advised } from './pages';

export interface ArrayClass<Values> {
  new (length: number): Values;
  // The built-in classes declare these apart.
  // eslint-disable-next-line @typescript-eslint/unified-signatures
  new (buffer: ArrayBuffer): Values;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

function outOfMemory(length: number, cause: unknown): LanepackError {
  return new LanepackError('ERR_OUT_OF_MEMORY', `could not allocate an array of length ${length}`, { cause });
}

export function allocate<Values extends ArrayBufferView>(Class: ArrayClass<Values>, length: number): Values {
  try {
    return advised(new Class(length), length * Class.BYTES_PER_ELEMENT);
  } catch (cause) {
    throw outOfMemory(length, cause);
  }
}

// From this size, zeroing costs more than the detour through a Buffer.
const MIN_UNZEROED_BYTES = 8192;

/** For a decoder to fill. It holds whatever the memory held, so it must not be seen unless that succeeds. */
export function allocateUnzeroed<Values extends ArrayBufferView>(
  Class: ArrayClass<Values>,
  length: number,
): Values {
  const size = length * Class.BYTES_PER_ELEMENT;
  if (size < MIN_UNZEROED_BYTES) return allocate(Class, length);
  try {
    return new Class(advised(Buffer.allocUnsafeSlow(size), size).buffer);
  } catch (cause) {
    throw outOfMemory(length, cause);
  }
}

// Node's own pool has slabs of 8 KiB, and allocating them costs a third as much as encoding what fills them.
const SLAB_BYTES = 64 * 1024;
const MAX_POOLED_BYTES = SLAB_BYTES / 4;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_BYTES;

function takeFromSlab(size: number): Buffer {
  if (size > MAX_POOLED_BYTES || size === 0) return advised(Buffer.allocUnsafeSlow(size), size);
  if (slabUsed + size > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    markAsUntransferable(slab);
    slabUsed = 0;
  }
  const bytes = Buffer.from(slab, slabUsed, size);
  slabUsed += (size + 7) & ~7;
  return bytes;
}

/** Not zeroed. */
export function allocateBytes(size: number): Buffer {
  try {
    return takeFromSlab(size);
  } catch (cause) {
    throw outOfMemory(size, cause);
  }
}

/** The same memory, not a copy. */
export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** The bytes that the last native call staged. */
export function takeStaged(size: number): Buffer {
  const bytes = allocateBytes(size);
  native.takeStaged(bytes);
  return bytes;
}
