import { notOneOf, requireOptions } from '../arguments';
import type { Codec, CodecOptions } from '../codec';
import { Adaptive, AdaptiveCompact } from './adaptive';
import { Bp128, GroupAfor, GroupPfd, GroupScheme, GroupSimple, type GroupSchemeVariant } from './group';

type Factory = (options: CodecOptions) => Codec;

function of(Class: new (options: CodecOptions) => Codec): Factory {
  return (options) => new Class(options);
}

function scheme(variant: GroupSchemeVariant): Factory {
  return (options) => new GroupScheme({ ...options, ...variant });
}

const FACTORIES = {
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
};

export type CodecName = keyof typeof FACTORIES;

export const codecNames: readonly CodecName[] = Object.freeze(Object.keys(FACTORIES) as CodecName[]);

export function getCodec(name: CodecName, options: CodecOptions = {}): Codec {
  if (!codecNames.includes(name)) throw notOneOf('codec', codecNames, name, 'ERR_UNKNOWN_CODEC');
  requireOptions(options, ['delta', 'isa']);
  return FACTORIES[name](options);
}
