// N-API cannot keep a buffer from being transferred or shrunk while a thread reads it. So threads never see
// the caller's arrays: this thread copies them a slice at a time, which also keeps the event loop turning.
import os from 'node:os';
import {
  requireAttached,
  requireBytes,
  requireCount,
  requireOptions,
  requireSignal,
  toLimit,
} from '../base/arguments';
import {
  CHECKSUM_BYTES,
  checksumOf,
  CHUNK_VALUES,
  decodeChunks,
  LENGTH_BYTES,
  requireChecksum,
  uint32At,
} from './chunks';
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
import { LanepackError } from '../base/error';
import { allocate, allocateBytes, takeStaged } from '../addon/memory';
import { native } from '../addon/native';
import {
  ARRAY_CLASSES,
  copyValues,
  toTypedValues,
  typeNumber,
  typeNumberOf,
  unsortedError,
  type AnyValues,
  type ArrayOf,
  type TypedValues,
  type ValueType,
} from '../codecs/values';

interface Abortable {
  signal?: AbortSignal | undefined;
}

const SLICE_VALUES = 8 * CHUNK_VALUES;

// One more than the cores, so that none waits for this thread to copy.
const LANES = Math.max(
  1,
  Math.min(Number(process.env.UV_THREADPOOL_SIZE) || 4, os.availableParallelism() + 1),
);

function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new LanepackError('ABORT_ERR', 'the operation was aborted', { cause: signal.reason });
  // As Node's own are named.
  error.name = 'AbortError';
  throw error;
}

/**
 * Starts work(i) for each i below `count`, in order, a few at a time. Each lane has work of its own from
 * `createLane`. Returns early, once running work has ended, if any fails or gives false.
 */
async function inLanes(
  count: number,
  signal: AbortSignal | undefined,
  createLane: () => (i: number) => Promise<unknown>,
): Promise<boolean> {
  let next = 0;
  let complete = true;
  const run = async (): Promise<void> => {
    try {
      const work = createLane();
      while (next < count && complete) {
        throwIfAborted(signal);
        if ((await work(next++)) === false) complete = false;
      }
    } catch (error) {
      complete = false;
      throw error;
    }
  };
  for (const lane of await Promise.allSettled(Array.from({ length: Math.min(LANES, count) }, run))) {
    if (lane.status === 'rejected') throw lane.reason;
  }
  throwIfAborted(signal);
  return complete;
}

function requireUnchanged(view: { readonly length: number }, length: number, name: string): void {
  requireAttached(view, name);
  if (view.length < length) throw new LanepackError('ERR_INVALID_ARGUMENT', `${name} shrank during the call`);
}

/** The header and the runs of chunks, or nothing if `delta` is set and the values are out of order. */
async function encodePieces(
  values: TypedValues,
  count: number,
  options: CompressOptions & Abortable,
  delta: boolean,
): Promise<Buffer[] | undefined> {
  const settings = compressSettings({ ...options, delta });
  const type = typeNumberOf(values);
  const pieces = [takeStaged(native.stageContainerHeader(settings, count, type))];
  const complete = await inLanes(Math.ceil(count / SLICE_VALUES), options.signal, () => {
    const copy = allocate(ARRAY_CLASSES[type], Math.min(count, SLICE_VALUES));
    return async (slice): Promise<boolean> => {
      const [from, to] = [slice * SLICE_VALUES, Math.min(count, (slice + 1) * SLICE_VALUES)];
      requireUnchanged(values, count, 'values');
      if (delta && from > 0 && values[from] < values[from - 1]) return false;
      copyValues(values.subarray(from, to), copy);
      const piece = await native.encodeChunks(
        settings,
        copy.subarray(0, to - from),
        type,
        Number(to < count),
      );
      if (piece) pieces[1 + slice] = piece;
      return piece !== undefined;
    };
  });
  return complete ? pieces : undefined;
}

/** `compress` on the thread pool, with the same bytes. */
export async function compressAsync(
  values: AnyValues,
  options: CompressOptions & Abortable = {},
): Promise<Buffer> {
  requireOptions(options, [...COMPRESS_OPTIONS, 'signal']);
  requireSignal(options.signal);
  compressSettings(options);
  const own = { ...options };
  const { delta = 'auto', checksum = true, signal } = own;
  const typed = toTypedValues(values);
  const count = typed.length;
  requireCount(count, 'the length of values');

  let pieces = await encodePieces(typed, count, own, delta !== false);
  if (delta === 'auto') pieces ??= await encodePieces(typed, count, own, false);
  if (!pieces) throw unsortedError(typed);

  const data = allocateBytes(
    pieces.reduce((size, piece) => size + piece.length, checksum ? CHECKSUM_BYTES : 0),
  );
  let size = 0;
  let sum = 0;
  await inLanes(pieces.length, signal, () => async (i): Promise<void> => {
    const target = data.subarray(size, (size += pieces[i].length));
    if (checksum) sum = checksumOf(pieces[i], sum);
    // Small Buffers are slices of a pool that other code can reach.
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

/** `decompress` on the thread pool. */
export function decompressAsync(
  data: Uint8Array,
  options?: DecompressOptions & Abortable,
): Promise<Uint32Array>;
export function decompressAsync<Type extends ValueType>(
  data: Uint8Array,
  options: DecompressOptions<Type> & Abortable & { type: Type },
): Promise<ArrayOf[Type]>;
export async function decompressAsync(
  data: Uint8Array,
  options: DecompressOptions<ValueType> & Abortable = {},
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
  await inLanes(Math.max(1, Math.ceil(count / SLICE_VALUES)), signal, () => {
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
      await decodeChunks(header, bytes, from, target);
      if (!scratch) return;
      requireUnchanged(values, count, 'into');
      copyValues(target, values, from);
    };
  });
  if (header.checksum) requireChecksum(sum, stored, payloadEnd);
  return into?.subarray(0, count) ?? values;
}
