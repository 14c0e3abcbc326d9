import zlib from 'node:zlib';
import { through } from './through';
import { fileError } from './file-error';
import { peek } from './peek';

export const isGzip = (start: Uint8Array): boolean =>
  start[0] === 0x1f && start[1] === 0x8b && start[2] === 8;

/** The bytes, unzipped if they are gzip. `name` is for errors. */
export async function* gunzipped(
  source: AsyncGenerator<Uint8Array>,
  name: string,
): AsyncGenerator<Uint8Array> {
  const [start, bytes] = await peek(source, 3);
  if (!isGzip(start)) {
    yield* bytes;
    return;
  }
  try {
    yield* through<Buffer>(bytes, zlib.createGunzip({ chunkSize: 1 << 18 }));
  } catch (cause) {
    // zlib's numbers are not the system's.
    throw fileError('unzip', name, Object.assign(cause as object, { errno: undefined }));
  }
}
