import { Codec, type CodecOptions } from './codec';

/** The default: chooses a coding for each block of 128 values, and favours speed. */
export class Adaptive extends Codec {
  constructor(options?: CodecOptions) {
    super('adaptive', options);
  }
}

/** Writes the format of `Adaptive`, and favours size. Either reads the other's bytes. */
export class AdaptiveCompact extends Codec {
  constructor(options?: CodecOptions) {
    super('adaptive-compact', options);
  }
}
