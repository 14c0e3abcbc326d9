// N-API cannot keep a buffer from being transferred or shrunk while a thread reads it. So threads never see
// the caller's arrays: this thread copies them a slice at a time, which also keeps the event loop turning.
import {
  requireAttached,
  requireBytes,
  requireCount,
  requireOptions,
  requireSignal,
  toLimit,
} from '../base/arguments';
import { CHECKSUM_BYTES, checksumOf, CHUNK_VALUES, chunkRun, LENGTH_BYTES, requireChecksum } from './chunks';
import {
  CHECK,
  COMPRESS_OPTIONS,
  compressSettings,
  DECOMPRESS_OPTIONS,
  modeOf,
  readHeader,
  requireInto,
  type CompressOptions,
  type DecompressOptions,
} from './compress';
import { uint32At, type Bytes } from '../base/bytes';
import { LanepackError } from '../base/error';
import { withPause } from '../base/turns';
import { allocate, allocateBytes, takeStaged } from '../addon/memory';
import { native } from '../addon/native';
import {
  ARRAY_CLASSES,
  copyValues,
  sliceOf,
  typeNumber,
  typeNumberOf,
  unsortedError,
  type AnyValues,
  type ArrayOf,
  type TypedValues,
  type ValueType,
} from '../codecs/values';

import { inParallel } from './parallel';

interface Abortable {
  signal?: AbortSignal | undefined;
}

const SLICE_VALUES = 8 * CHUNK_VALUES;

function requireUnchanged(view: { readonly length: number }, length: number, name: string): void {
  requireAttached(view, name);
  if (view.length < length) throw new LanepackError('ERR_INVALID_ARGUMENT', `${name} shrank during the call`);
}

/** The header and the runs of chunks; or, if `delta` is set and the values are out of order, that error. */
async function encodePieces(
  values: AnyValues,
  count: number,
  options: CompressOptions & Abortable,
  delta: boolean,
): Promise<Buffer[] | (() => LanepackError)> {
  const settings = compressSettings({ ...options, delta });
  const type = typeNumberOf(sliceOf(values, 0, 0));
  const pieces: Buffer[] = [takeStaged(native.stageContainerHeader(settings, count, type), false)];
  let firstUnsorted = count;
  await inParallel(Math.ceil(count / SLICE_VALUES), options.signal, () => {
    const copy = allocate(ARRAY_CLASSES[type], Math.min(count, SLICE_VALUES));
    return async (slice): Promise<boolean> => {
      const [from, to] = [slice * SLICE_VALUES, Math.min(count, (slice + 1) * SLICE_VALUES)];
      requireUnchanged(values, count, 'values');
      copyValues(sliceOf(values, from, to), copy);
      const descends = delta && from > 0 && values[from] < values[from - 1];
      const piece = descends
        ? undefined
        : await native.encodeChunks(settings, copy.subarray(0, to - from), type, Number(to < count));
      if (piece) pieces[1 + slice] = piece;
      else firstUnsorted = Math.min(firstUnsorted, Math.max(0, from - 1));
      return piece !== undefined;
    };
  });
  if (firstUnsorted === count) return pieces;
  return () => unsortedError(sliceOf(values, firstUnsorted, firstUnsorted + SLICE_VALUES + 1), firstUnsorted);
}

/**
 * `compress` on the thread pool, with the same bytes.
 *
 * @example
 * const data = await compressAsync([3, 10, 500], { signal: AbortSignal.timeout(60_000) });
 * inspect(data).count; // => 3
 */
export function compressAsync(values: AnyValues, options: CompressOptions & Abortable = {}): Promise<Bytes> {
  return withPause(() => compressInSlices(values, options));
}

async function compressInSlices(values: AnyValues, options: CompressOptions & Abortable): Promise<Bytes> {
  requireOptions(options, [...COMPRESS_OPTIONS, 'signal']);
  requireSignal(options.signal);
  compressSettings(options);
  const own = { ...options };
  const { delta = 'auto', checksum = true, signal } = own;
  sliceOf(values, 0, 0);
  const count = values.length;
  requireCount(count, 'the length of values');
  // A short array of numbers is converted just once, and at once.
  if (count <= SLICE_VALUES) values = sliceOf(values, 0, count);

  let pieces = await encodePieces(values, count, own, delta !== false);
  if (delta === 'auto' && !Array.isArray(pieces)) pieces = await encodePieces(values, count, own, false);
  if (!Array.isArray(pieces)) throw pieces();

  const data = allocateBytes(
    pieces.reduce((size, piece) => size + piece.length, checksum ? CHECKSUM_BYTES : 0),
  );
  let size = 0;
  let sum = 0;
  await inParallel(pieces.length, signal, () => async (i): Promise<void> => {
    const target = data.subarray(size, (size += pieces[i].length));
    if (checksum) sum = checksumOf(pieces[i], sum);
    // A short copy is quicker than the trip to the thread pool.
    if (pieces[i].length < CHUNK_VALUES) target.set(pieces[i]);
    else await native.copyBytes(pieces[i], target);
  });
  if (checksum) data.writeUint32LE(sum, size);
  return data;
}

function requireRoom(into: TypedValues, count: number, data: Uint8Array): void {
  if (into.length < count) {
    throw new LanepackError(
      'ERR_TARGET_TOO_SMALL',
      `the data holds ${count} values, but into has room for ${into.length}`,
    );
  }
  const end = Math.min(into.byteOffset + into.byteLength, data.byteOffset + data.length);
  if (into.buffer === data.buffer && Math.max(into.byteOffset, data.byteOffset) < end) {
    throw new LanepackError('ERR_INVALID_ARGUMENT', 'into and data overlap in memory');
  }
}

/** Where a slice's chunks end. If a length is damaged, decoding them says so. */
function endOfSlice(data: Uint8Array, start: number, payloadEnd: number): number {
  let end = start;
  for (let values = 0; values < SLICE_VALUES && end < payloadEnd; values += CHUNK_VALUES)
    end += LENGTH_BYTES + uint32At(data, end);
  return Math.min(end, payloadEnd);
}

/**
 * `decompress` on the thread pool.
 *
 * @example
 * await decompressAsync(compress([3, 10, 500])); // => Uint32Array.of(3, 10, 500)
 */
export function decompressAsync(
  data: Uint8Array,
  options?: DecompressOptions & Abortable,
): Promise<Uint32Array>;
export function decompressAsync<Type extends ValueType>(
  data: Uint8Array,
  options: DecompressOptions<Type> & Abortable & { type: Type },
): Promise<ArrayOf[Type]>;
export function decompressAsync(
  data: Uint8Array,
  options: DecompressOptions<ValueType> & Abortable = {},
): Promise<TypedValues> {
  return withPause(() => decompressInSlices(data, options));
}

async function decompressInSlices(
  data: Uint8Array,
  options: DecompressOptions<ValueType> & Abortable,
): Promise<TypedValues> {
  requireOptions(options, [...DECOMPRESS_OPTIONS, 'signal']);
  const { into, signal } = options;
  requireSignal(signal);
  const limit = toLimit(options.maxValues);
  const type = typeNumber(options.type);
  requireBytes(data, 'data');
  if (into !== undefined) requireInto(into, type, data);

  // Short data is verified at once, so that damage to its header is reported as damage.
  const size = data.length;
  const check = size < SLICE_VALUES ? CHECK.everything : CHECK.size;
  const [header, headerSize] = readHeader(data, check);
  const { count } = header;
  native.countValues(modeOf(type, CHECK.size), data, limit);
  if (into !== undefined) requireRoom(into, count, data);

  const payloadEnd = size - (header.checksum ? CHECKSUM_BYTES : 0);
  const stored = Uint8Array.from(data.subarray(payloadEnd));
  const values = into ?? allocate(ARRAY_CLASSES[type], count);
  let offset = headerSize;
  let sum = checksumOf(data.subarray(0, offset));
  await inParallel(Math.max(1, Math.ceil(count / SLICE_VALUES)), signal, () => {
    const scratch = into && allocate(ARRAY_CLASSES[type], Math.min(count, SLICE_VALUES));
    let copy = new Uint8Array(0);
    return async (slice): Promise<void> => {
      const [from, to] = [slice * SLICE_VALUES, Math.min(count, (slice + 1) * SLICE_VALUES)];
      requireUnchanged(data, size, 'data');
      const source = data.subarray(
        offset,
        (offset = to < count ? endOfSlice(data, offset, payloadEnd) : payloadEnd),
      );
      if (copy.length < source.length) copy = allocate(Uint8Array, Math.ceil(1.1 * source.length));
      copy.set(source);
      const bytes = copy.subarray(0, source.length);
      if (header.checksum) sum = checksumOf(bytes, sum);

      const target = scratch?.subarray(0, to - from) ?? values.subarray(from, to);
      await native.decodeChunksAsync(...chunkRun(header, bytes, from, target));
      if (!scratch) return;
      requireUnchanged(values, count, 'into');
      copyValues(target, values, from);
    };
  });
  if (header.checksum) requireChecksum(sum, stored, payloadEnd);
  return into?.subarray(0, count) ?? values;
}
