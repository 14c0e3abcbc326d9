// LEB128: seven bits a byte, lowest first; the top bit says that more follow. The values here are below 2^32.

const MAX_VARINT_BYTES = 5;

export function varintSize(value: number): number {
  return Math.ceil((32 - Math.clz32(value | 1)) / 7);
}

/** Returns the offset after it. */
export function putVarint(bytes: Uint8Array, at: number, value: number): number {
  for (; value >= 0x80; value >>>= 7) bytes[at++] = value | 0x80;
  bytes[at] = value;
  return at + 1;
}

export function varintOf(value: number): Uint8Array {
  const bytes = new Uint8Array(varintSize(value));
  putVarint(bytes, 0, value);
  return bytes;
}

/** Takes a byte at a time, since a varint may cross from one chunk to the next. */
export class VarintReader {
  #value = 0;
  #bytes = 0;

  get isMidway(): boolean {
    return this.#bytes > 0;
  }

  /** Gives the value with its last byte, and Infinity if it has too many. It is then ready for the next. */
  take(byte: number): number | undefined {
    const value = this.#value + (byte & 0x7f) * 128 ** this.#bytes++;
    this.#value = value;
    if (byte >= 0x80 && this.#bytes < MAX_VARINT_BYTES) return undefined;
    this.#value = this.#bytes = 0;
    return byte < 0x80 ? value : Infinity;
  }
}
