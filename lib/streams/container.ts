// Reads the output of compress() in constant memory. Its checksum comes last, so unlike a stream's frames,
// its values are not known to be right until the end.
import {
  CHECKSUM_BYTES,
  checksumOf,
  CHUNK_VALUES,
  decodeChunks,
  LENGTH_BYTES,
  MAX_CHUNK_BYTES,
  requireChecksum,
  uint32At,
} from '../container/chunks';
import { CHECK, readHeader, type Inspection } from '../container/compress';
import { LanepackError } from '../base/error';
import { allocate } from '../addon/memory';
import { ARRAY_CLASSES, typeNumber, type TypedValues } from '../codecs/values';

export async function* readContainer(
  source: AsyncIterable<Uint8Array>,
  onHeader?: (header: Inspection) => void,
): AsyncGenerator<TypedValues> {
  const chunks = source[Symbol.asyncIterator]();
  let held = Buffer.alloc(0);
  let offset = 0;
  let sum = 0;
  /** Reads until `length` bytes are held, or to the end. */
  const fill = async (length: number): Promise<void> => {
    const parts: Uint8Array[] = [held];
    for (let size = held.length; size < length; size += parts[parts.length - 1].length) {
      const next = await chunks.next();
      if (next.done) break;
      parts.push(next.value);
    }
    if (parts.length > 1) held = Buffer.concat(parts);
  };
  const take = (length: number): Uint8Array => {
    const piece = new Uint8Array(held.subarray(0, length));
    held = held.subarray(length);
    offset += length;
    sum = checksumOf(piece, sum);
    return piece;
  };

  try {
    // A small file is verified whole, so that damage to its header is reported as damage.
    await fill(MAX_CHUNK_BYTES);
    const [header, headerSize] = readHeader(
      held,
      held.length < MAX_CHUNK_BYTES ? CHECK.everything : CHECK.header,
    );
    onHeader?.(header);
    take(headerSize);

    const trailer = header.checksum ? CHECKSUM_BYTES : 0;
    for (let first = 0; first === 0 || first < header.count; first += CHUNK_VALUES) {
      const last = first + CHUNK_VALUES >= header.count;
      await fill(last ? MAX_CHUNK_BYTES + CHECKSUM_BYTES + 1 : LENGTH_BYTES);
      const length = last ? Math.max(0, held.length - trailer) : LENGTH_BYTES + uint32At(held, 0);
      if (length > MAX_CHUNK_BYTES)
        throw new LanepackError('ERR_CORRUPT', `the chunk at byte ${offset} is too long`);
      await fill(length + trailer);
      if (held.length < length + trailer)
        throw new LanepackError('ERR_TRUNCATED', `the data is cut short in the chunk at byte ${offset}`);

      const bytes = take(length);
      if (last && header.checksum) requireChecksum(sum, held, offset);
      const values = allocate(
        ARRAY_CLASSES[typeNumber(header.type)],
        Math.min(CHUNK_VALUES, header.count - first),
      );
      await decodeChunks(header, bytes, first, values);
      yield values;
    }
  } finally {
    await chunks.return?.();
  }
}
