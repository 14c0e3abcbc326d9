import { markAsUntransferable } from 'node:worker_threads';
import { sharedSlabs } from '../base/arguments';
import type { Bytes } from '../base/bytes';
import { outOfMemory } from '../base/error';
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

/** Not zeroed. No other result shares its memory. */
export function allocateBytes(size: number): Bytes {
  try {
    return advised(Buffer.allocUnsafeSlow(size), size);
  } catch (cause) {
    throw outOfMemory(size, cause);
  }
}

// Node's own pool has slabs of 8 KiB, and allocating them costs a third as much as encoding what fills them.
const SLAB_BYTES = 64 * 1024;
const MAX_POOLED_BYTES = SLAB_BYTES / 4;
let slab = new ArrayBuffer(0);
let slabUsed = 0;

function createSlab(): ArrayBuffer {
  try {
    const fresh = new ArrayBuffer(SLAB_BYTES);
    markAsUntransferable(fresh);
    sharedSlabs.add(fresh);
    return fresh;
  } catch (cause) {
    throw outOfMemory(SLAB_BYTES, cause);
  }
}

/** Only for a result that goes straight to the caller, since whoever holds a neighbour can detach it. */
function allocatePooledBytes(size: number): Bytes {
  if (size > MAX_POOLED_BYTES || size === 0) return allocateBytes(size);
  // A web byte stream detaches even an untransferable buffer, whose length is then 0.
  if (slabUsed + size > slab.byteLength) {
    slab = createSlab();
    slabUsed = 0;
  }
  const bytes = Buffer.from(slab, slabUsed, size);
  slabUsed += (size + 7) & ~7;
  return bytes;
}

/** The bytes that the last native call staged. */
export function takeStaged(size: number, pooled = true): Bytes {
  const bytes = pooled ? allocatePooledBytes(size) : allocateBytes(size);
  native.takeStaged(bytes);
  return bytes;
}
