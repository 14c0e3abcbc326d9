import { notOneOf, requireOptions } from '../base/arguments';
import type { Codec, CodecOptions } from './codec';
import { Adaptive, AdaptiveCompact, Cascade } from './adaptive';
import { G8cu, G8iu, Gvb, StreamVByte, VarByte } from './byte-aligned';
import { Gamma, Golomb, Rice } from './bit-aligned';
import { Simple16, Simple8b, Simple9 } from './word-aligned';
import { Afor, FastPfor, NewPfd, OptPfd, PackedBinary, PforDelta, VsEncoding } from './frame-based';
import {
  Bp128,
  GroupAfor,
  GroupPfd,
  GroupScheme,
  GroupSimple,
  GroupVsEncoding,
  type GroupSchemeVariant,
} from './group';
import { codecNames, type CodecName } from './names';

type Factory = (options: CodecOptions) => Codec;

function of(Class: new (options: CodecOptions) => Codec): Factory {
  return (options) => new Class(options);
}

function scheme(variant: GroupSchemeVariant): Factory {
  return (options) => new GroupScheme({ ...options, ...variant });
}

const FACTORIES: Record<CodecName, Factory> = {
  adaptive: of(Adaptive),
  'adaptive-compact': of(AdaptiveCompact),
  bp128: of(Bp128),
  'group-simple': of(GroupSimple),
  'group-scheme-1-b': scheme({ granularity: 1, descriptor: 'binary' }),
  'group-scheme-2-b': scheme({ granularity: 2, descriptor: 'binary' }),
  'group-scheme-4-b': scheme({ granularity: 4, descriptor: 'binary' }),
  'group-scheme-8-b': scheme({ granularity: 8, descriptor: 'binary' }),
  'group-scheme-1-cu': scheme({ granularity: 1, descriptor: 'complete-unary' }),
  'group-scheme-2-cu': scheme({ granularity: 2, descriptor: 'complete-unary' }),
  'group-scheme-4-cu': scheme({ granularity: 4, descriptor: 'complete-unary' }),
  'group-scheme-8-cu': scheme({ granularity: 8, descriptor: 'complete-unary' }),
  'group-scheme-4-iu': scheme({ granularity: 4, descriptor: 'incomplete-unary' }),
  'group-scheme-8-iu': scheme({ granularity: 8, descriptor: 'incomplete-unary' }),
  'group-afor': of(GroupAfor),
  'group-pfd': of(GroupPfd),
  'group-vsencoding': of(GroupVsEncoding),
  varbyte: of(VarByte),
  gvb: of(Gvb),
  g8iu: of(G8iu),
  g8cu: of(G8cu),
  'stream-vbyte': of(StreamVByte),
  rice: of(Rice),
  golomb: of(Golomb),
  gamma: of(Gamma),
  simple9: of(Simple9),
  simple16: of(Simple16),
  simple8b: of(Simple8b),
  'packed-binary': of(PackedBinary),
  'pfor-delta': of(PforDelta),
  'new-pfd': of(NewPfd),
  'opt-pfd': of(OptPfd),
  'fast-pfor': of(FastPfor),
  afor: of(Afor),
  vsencoding: of(VsEncoding),
  cascade: of(Cascade),
};

/**
 * The raw codec with one of `codecNames`.
 *
 * @example
 * const codec = getCodec('group-pfd', { delta: true });
 * codec.decode(codec.encode([3, 10, 500]), 3); // => Uint32Array.of(3, 10, 500)
 */
export function getCodec(name: CodecName, options: CodecOptions = {}): Codec {
  if (!codecNames.includes(name)) throw notOneOf('codec', codecNames, name, 'ERR_UNKNOWN_CODEC');
  requireOptions(options, ['delta', 'isa']);
  return FACTORIES[name](options);
}
