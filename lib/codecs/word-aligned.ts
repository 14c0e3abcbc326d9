import { Codec, type CodecOptions } from './codec';

/**
 * 32-bit words in nine patterns.
 *
 * @example
 * const codec = new Simple9({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Simple9 extends Codec {
  constructor(options?: CodecOptions) {
    super('simple9', options);
  }
}

/**
 * 32-bit words in sixteen patterns.
 *
 * @example
 * const codec = new Simple16({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Simple16 extends Codec {
  constructor(options?: CodecOptions) {
    super('simple16', options);
  }
}

/**
 * 64-bit words in sixteen patterns.
 *
 * @example
 * const codec = new Simple8b({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Simple8b extends Codec {
  constructor(options?: CodecOptions) {
    super('simple8b', options);
  }
}
