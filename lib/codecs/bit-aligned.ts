import { Codec, type CodecOptions } from './codec';

/** Golomb coding with a divisor that is a power of two. */
export class Rice extends Codec {
  constructor(options?: CodecOptions) {
    super('rice', options);
  }
}

/** A unary quotient and a binary remainder. */
export class Golomb extends Codec {
  constructor(options?: CodecOptions) {
    super('golomb', options);
  }
}

/** Elias Gamma: a unary width, then the bits. */
export class Gamma extends Codec {
  constructor(options?: CodecOptions) {
    super('gamma', options);
  }
}
