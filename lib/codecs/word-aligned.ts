import { Codec, type CodecOptions } from './codec';

/** 32-bit words in nine patterns. */
export class Simple9 extends Codec {
  constructor(options?: CodecOptions) {
    super('simple9', options);
  }
}

/** 32-bit words in sixteen patterns. */
export class Simple16 extends Codec {
  constructor(options?: CodecOptions) {
    super('simple16', options);
  }
}

/** 64-bit words in sixteen patterns. */
export class Simple8b extends Codec {
  constructor(options?: CodecOptions) {
    super('simple8b', options);
  }
}
