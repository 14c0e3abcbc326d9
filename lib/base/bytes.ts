/** A `Buffer` whose memory is not shared between threads, as `Response` and `Blob` ask for. */
export type Bytes = ReturnType<typeof Buffer.alloc>;

/** The same memory, not a copy. */
export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

export function uint32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}
