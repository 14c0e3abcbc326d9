import fs from 'node:fs';
import { LanepackError } from '../base/error';
import { fileError } from './file-error';

/** `onChunk` hears of each chunk's size. */
export async function* readChunks(file: string, onChunk?: (size: number) => void): AsyncGenerator<Buffer> {
  try {
    for await (const chunk of fs.createReadStream(file, {
      highWaterMark: 1 << 18,
    }) as AsyncIterable<Buffer>) {
      onChunk?.(chunk.length);
      yield chunk;
    }
  } catch (cause) {
    throw fileError('read', file, cause);
  }
}

export async function withOpenFile<Result>(
  file: string,
  use: (fd: number) => Result | Promise<Result>,
): Promise<Result> {
  try {
    // Opening a pipe would wait for its writer.
    const handle = await fs.promises.open(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    try {
      if (!(await handle.stat()).isFile())
        throw new LanepackError('ERR_FILE', `${file} is not a regular file`);
      return await use(handle.fd);
    } finally {
      await handle.close();
    }
  } catch (cause) {
    throw fileError('read', file, cause);
  }
}
