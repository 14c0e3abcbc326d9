// Small results share a buffer, since one of their own would cost more than encoding them.
import { markAsUntransferable } from 'node:worker_threads';
import { sharedSlabs } from '../base/arguments';
import { outOfMemory } from '../base/error';
import type { Bytes } from '../base/platform';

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

/** Only for a result that goes straight to the caller, since whoever holds a neighbour can detach it. Nothing if it is large. */
export function pooledBytes(size: number): Bytes | undefined {
  if (size > MAX_POOLED_BYTES || size === 0) return undefined;
  // A web byte stream detaches even an untransferable buffer, whose length is then 0.
  if (slabUsed + size > slab.byteLength) {
    slab = createSlab();
    slabUsed = 0;
  }
  const bytes = Buffer.from(slab, slabUsed, size);
  slabUsed += (size + 7) & ~7;
  return bytes;
}
