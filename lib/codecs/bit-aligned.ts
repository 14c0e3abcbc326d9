import { Codec, type CodecOptions } from './codec';

/**
 * Golomb coding with a divisor that is a power of two.
 *
 * @example
 * const codec = new Rice({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Rice extends Codec {
  constructor(options?: CodecOptions) {
    super('rice', options);
  }
}

/**
 * A unary quotient and a binary remainder.
 *
 * @example
 * const codec = new Golomb({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Golomb extends Codec {
  constructor(options?: CodecOptions) {
    super('golomb', options);
  }
}

/**
 * Elias Gamma: a unary width, then the bits.
 *
 * @example
 * const codec = new Gamma({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Gamma extends Codec {
  constructor(options?: CodecOptions) {
    super('gamma', options);
  }
}
