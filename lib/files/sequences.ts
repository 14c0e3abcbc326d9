// PISA's binary collections. A sequence is a 32-bit little-endian length, then that many 32-bit values.
import { MAX_VALUES } from '../base/arguments';
import { uint32At } from '../base/bytes';
import { LanepackError } from '../base/error';
import { Collector } from '../base/collector';

/** Each sequence is valid until the next is asked for. `name` is for errors. */
export async function* readSequences(
  source: AsyncIterable<Uint8Array>,
  name: string,
): AsyncGenerator<Uint32Array> {
  const bytes = new Collector();
  let sequence = 1;
  let length: number | undefined;
  const cutShort = (): LanepackError =>
    new LanepackError(
      'ERR_TRUNCATED',
      `${name} is cut short, or is not a PISA collection: sequence ${sequence} needs ${4 + 4 * (length ?? 0)} bytes`,
    );
  for await (const chunk of source) {
    bytes.feed(chunk);
    for (let piece; (piece = bytes.take(4 * (length ?? 1)));) {
      if (length === undefined) {
        length = uint32At(piece, 0);
        if (length > MAX_VALUES) throw cutShort();
        continue;
      }
      const aligned = piece.byteOffset % 4 === 0 ? piece : new Uint8Array(piece);
      yield new Uint32Array(aligned.buffer, aligned.byteOffset, length);
      length = undefined;
      sequence++;
    }
  }
  if (length !== undefined || bytes.waiting > 0) throw cutShort();
}

/** The lists of a `.docs` file, which opens with the number of documents. */
export async function* readDocs(
  source: AsyncIterable<Uint8Array>,
  name: string,
  onDocuments?: (count: number) => void,
): AsyncGenerator<Uint32Array> {
  let list = 0;
  for await (const ids of readSequences(source, name)) {
    if (list === 0 && ids.length !== 1) break;
    for (let i = 1; i < ids.length; i++) {
      if (ids[i] < ids[i - 1])
        throw new LanepackError(
          'ERR_UNSORTED',
          `${name}: list ${list} is out of order: ${ids[i]} follows ${ids[i - 1]}`,
        );
    }
    if (list++ > 0) yield ids;
    else onDocuments?.(ids[0]);
  }
  if (list === 0)
    throw new LanepackError(
      'ERR_CORRUPT',
      `${name} is not a PISA .docs file: it does not open with the number of documents`,
    );
}
