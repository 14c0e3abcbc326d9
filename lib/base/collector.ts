import { requireAttached } from './arguments';
import { outOfMemory } from './error';

function allocate(length: number): Uint8Array {
  try {
    return new Uint8Array(length);
  } catch (cause) {
    throw outOfMemory(length, cause);
  }
}

/** Cuts pieces of given lengths from bytes that arrive in chunks of any length. */
export class Collector {
  /** The bytes that have been taken. */
  offset = 0;
  #chunk: Uint8Array = new Uint8Array(0);
  #held: Uint8Array = new Uint8Array(0);
  #filled = 0;

  /** The bytes that have arrived and have not been taken. */
  get waiting(): number {
    return this.#filled + this.#chunk.length;
  }

  /** Only after `take` has asked for more. */
  feed(chunk: Uint8Array): void {
    this.#chunk = chunk;
  }

  /** The piece is valid until the next call. Gives nothing if more has to arrive. */
  take(length: number): Uint8Array | undefined {
    // Its owner may have given it away while this waited for a reader.
    requireAttached(this.#chunk, 'a chunk');
    const part = this.#chunk.subarray(0, length - this.#filled);
    this.#chunk = this.#chunk.subarray(part.length);
    if (part.length < length || this.#filled > 0) {
      // Room grows with what arrives, not with what a header claims.
      const needed = this.#filled + part.length;
      if (needed > this.#held.length) {
        const grown = allocate(Math.min(length, 2 * needed));
        grown.set(this.#held.subarray(0, this.#filled));
        this.#held = grown;
      }
      this.#held.set(part, this.#filled);
      this.#filled = needed % length;
      if (needed < length) return undefined;
    }
    this.offset += length;
    return part.length === length ? part : this.#held.subarray(0, length);
  }
}
