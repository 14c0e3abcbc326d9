import { Codec, type CodecOptions } from './codec';

/**
 * LEB128, byte for byte as Protocol Buffers write it.
 *
 * @example
 * const codec = new VarByte({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class VarByte extends Codec {
  constructor(options?: CodecOptions) {
    super('varbyte', options);
  }
}

/**
 * Group Variable Byte: a control byte for each four values.
 *
 * @example
 * const codec = new Gvb({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Gvb extends Codec {
  constructor(options?: CodecOptions) {
    super('gvb', options);
  }
}

/**
 * Blocks of eight data bytes, which values do not cross.
 *
 * @example
 * const codec = new G8iu({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class G8iu extends Codec {
  constructor(options?: CodecOptions) {
    super('g8iu', options);
  }
}

/**
 * Blocks of eight data bytes, which values may cross.
 *
 * @example
 * const codec = new G8cu({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class G8cu extends Codec {
  constructor(options?: CodecOptions) {
    super('g8cu', options);
  }
}

/**
 * The public Stream VByte format.
 *
 * @example
 * const codec = new StreamVByte({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class StreamVByte extends Codec {
  constructor(options?: CodecOptions) {
    super('stream-vbyte', options);
  }
}
