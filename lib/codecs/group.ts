// The codecs that the paper proposes.
import { notOneOf, requireOptions } from '../base/arguments';
import { Codec, type CodecOptions } from './codec';

/**
 * Frames of 128 values, each at the width of its largest.
 *
 * @example
 * const codec = new Bp128({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class Bp128 extends Codec {
  constructor(options?: CodecOptions) {
    super('bp128', options);
  }
}

/**
 * As many quadruples in each 128-bit word as one of ten patterns fits.
 *
 * @example
 * const codec = new GroupSimple({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class GroupSimple extends Codec {
  constructor(options?: CodecOptions) {
    super('group-simple', options);
  }
}

/**
 * Frames of 32, 64 or 128 values, partitioned for the least size.
 *
 * @example
 * const codec = new GroupAfor({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class GroupAfor extends Codec {
  constructor(options?: CodecOptions) {
    super('group-afor', options);
  }
}

/**
 * Frames of 128 values, with the widest few stored apart as exceptions.
 *
 * @example
 * const codec = new GroupPfd({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class GroupPfd extends Codec {
  constructor(options?: CodecOptions) {
    super('group-pfd', options);
  }
}

/**
 * Frames of 1 to 64 quadruples, partitioned for the least size.
 *
 * @example
 * const codec = new GroupVsEncoding({ delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class GroupVsEncoding extends Codec {
  constructor(options?: CodecOptions) {
    super('group-vsencoding', options);
  }
}

export type GroupSchemeVariant =
  | { granularity: 1 | 2 | 4 | 8; descriptor: 'binary' | 'complete-unary' }
  | { granularity: 4 | 8; descriptor: 'incomplete-unary' };

export type GroupSchemeOptions = CodecOptions & GroupSchemeVariant;

type GroupSchemeName = `group-scheme-${1 | 2 | 4 | 8}-${'b' | 'cu'}` | `group-scheme-${4 | 8}-iu`;

const SUFFIXES = { binary: 'b', 'complete-unary': 'cu', 'incomplete-unary': 'iu' } as const;

function schemeName(options: GroupSchemeOptions): GroupSchemeName {
  requireOptions(options, ['granularity', 'descriptor', 'delta', 'isa']);
  const { granularity, descriptor } = options;
  const descriptors = Object.keys(SUFFIXES);
  if (!descriptors.includes(descriptor)) throw notOneOf('descriptor', descriptors, descriptor);
  const granularities = descriptor === 'incomplete-unary' ? [4, 8] : [1, 2, 4, 8];
  if (!granularities.includes(granularity)) {
    throw notOneOf(`granularity, with ${descriptor} descriptors,`, granularities, granularity);
  }
  return `group-scheme-${granularity}-${SUFFIXES[descriptor]}` as GroupSchemeName;
}

/**
 * A length descriptor for each quadruple, counted in units of `granularity` bits.
 *
 * @example
 * const codec = new GroupScheme({ granularity: 8, descriptor: 'binary', delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export class GroupScheme extends Codec {
  readonly granularity: GroupSchemeVariant['granularity'];
  readonly descriptor: GroupSchemeVariant['descriptor'];

  constructor(options: GroupSchemeOptions) {
    super(schemeName(options), { delta: options.delta, isa: options.isa });
    this.granularity = options.granularity;
    this.descriptor = options.descriptor;
  }
}
