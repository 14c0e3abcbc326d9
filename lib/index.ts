export { Codec, type CodecOptions } from './codec';
export { codecNames, getCodec, type CodecName } from './codecs';
export { Adaptive, AdaptiveCompact } from './codecs/adaptive';
export {
  Bp128,
  GroupAfor,
  GroupPfd,
  GroupScheme,
  GroupSimple,
  type GroupSchemeOptions,
} from './codecs/group';
export {
  compress,
  decompress,
  inspect,
  type CompressOptions,
  type DecompressOptions,
  type Inspection,
} from './compress';
export { cpu, type Isa } from './cpu';
export { LanepackError } from './error';
export type { AnyValues, ArrayOf, Values, ValueType } from './values';
