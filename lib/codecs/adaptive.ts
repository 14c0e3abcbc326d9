import { Codec, type CodecOptions } from './codec';

/**
 * The default: chooses a coding for each block of 128 values, and favours speed.
 *
 * @example
 * const codec = new Adaptive({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Adaptive extends Codec {
  constructor(options?: CodecOptions) {
    super('adaptive', options);
  }
}

/**
 * Writes the format of `Adaptive`, and favours size. Either reads the other's bytes.
 *
 * @example
 * const codec = new AdaptiveCompact({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class AdaptiveCompact extends Codec {
  constructor(options?: CodecOptions) {
    super('adaptive-compact', options);
  }
}

/**
 * Codes pages of 4,096 values. On long lists it is about a tenth smaller than `Adaptive`, at about its speed.
 *
 * @example
 * const codec = new Cascade({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Cascade extends Codec {
  constructor(options?: CodecOptions) {
    super('cascade', options);
  }
}
