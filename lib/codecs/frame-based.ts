import { Codec, type CodecOptions } from './codec';

/**
 * Frames of 512 values, each at the width of its largest.
 *
 * @example
 * const codec = new PackedBinary({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class PackedBinary extends Codec {
  constructor(options?: CodecOptions) {
    super('packed-binary', options);
  }
}

/**
 * Frames of 128 values, with a linked list of exceptions.
 *
 * @example
 * const codec = new PforDelta({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class PforDelta extends Codec {
  constructor(options?: CodecOptions) {
    super('pfor-delta', options);
  }
}

/**
 * Frames of 128 values, with a tenth as exceptions in Simple-16.
 *
 * @example
 * const codec = new NewPfd({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class NewPfd extends Codec {
  constructor(options?: CodecOptions) {
    super('new-pfd', options);
  }
}

/**
 * The format of `NewPfd`, at the width that takes least space.
 *
 * @example
 * const codec = new OptPfd({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class OptPfd extends Codec {
  constructor(options?: CodecOptions) {
    super('opt-pfd', options);
  }
}

/**
 * Frames of 128 values, with the exceptions of a page packed together.
 *
 * @example
 * const codec = new FastPfor({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class FastPfor extends Codec {
  constructor(options?: CodecOptions) {
    super('fast-pfor', options);
  }
}

/**
 * Frames of 8, 16 or 32 values, partitioned for the least size.
 *
 * @example
 * const codec = new Afor({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Afor extends Codec {
  constructor(options?: CodecOptions) {
    super('afor', options);
  }
}

/**
 * Frames of 1 to 64 values, partitioned for the least size.
 *
 * @example
 * const codec = new VsEncoding({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class VsEncoding extends Codec {
  constructor(options?: CodecOptions) {
    super('vsencoding', options);
  }
}
