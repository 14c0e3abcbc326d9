import { Codec, type CodecOptions } from './codec';

/** LEB128, byte for byte as Protocol Buffers write it. */
export class VarByte extends Codec {
  constructor(options?: CodecOptions) {
    super('varbyte', options);
  }
}

/** Group Variable Byte: a control byte for each four values. */
export class Gvb extends Codec {
  constructor(options?: CodecOptions) {
    super('gvb', options);
  }
}

/** Blocks of eight data bytes, which values do not cross. */
export class G8iu extends Codec {
  constructor(options?: CodecOptions) {
    super('g8iu', options);
  }
}

/** Blocks of eight data bytes, which values may cross. */
export class G8cu extends Codec {
  constructor(options?: CodecOptions) {
    super('g8cu', options);
  }
}

/** The public Stream VByte format. */
export class StreamVByte extends Codec {
  constructor(options?: CodecOptions) {
    super('stream-vbyte', options);
  }
}
