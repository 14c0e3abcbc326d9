// In the order of native/codecs/registry.def.
const NAMES = [
  'adaptive',
  'adaptive-compact',
  'bp128',
  'group-simple',
  'group-scheme-1-b',
  'group-scheme-2-b',
  'group-scheme-4-b',
  'group-scheme-8-b',
  'group-scheme-1-cu',
  'group-scheme-2-cu',
  'group-scheme-4-cu',
  'group-scheme-8-cu',
  'group-scheme-4-iu',
  'group-scheme-8-iu',
  'group-afor',
  'group-pfd',
  'group-vsencoding',
  'varbyte',
  'gvb',
  'g8iu',
  'g8cu',
  'stream-vbyte',
  'rice',
  'golomb',
  'gamma',
  'simple9',
  'simple16',
  'simple8b',
  'packed-binary',
  'pfor-delta',
  'new-pfd',
  'opt-pfd',
  'fast-pfor',
  'afor',
  'vsencoding',
  'cascade',
] as const;

export type CodecName = (typeof NAMES)[number];

/** The names that `getCodec` and every `codec` option take. */
export const codecNames: readonly CodecName[] = Object.freeze(NAMES);
