import { LanepackError } from './error';
import { native } from './native';

export function allocate<Result>(create: (length: number) => Result, length: number): Result {
  try {
    return create(length);
  } catch (cause) {
    throw new LanepackError('ERR_OUT_OF_MEMORY', `could not allocate an array of length ${length}`, {
      cause,
    });
  }
}

const createBuffer = (length: number): Buffer => Buffer.allocUnsafe(length);
const createUint32Array = (length: number): Uint32Array => new Uint32Array(length);

export function allocateValues(length: number): Uint32Array {
  return allocate(createUint32Array, length);
}

/** The bytes that the last native call staged. */
export function takeStaged(size: number): Buffer {
  const bytes = allocate(createBuffer, size);
  native.takeStaged(bytes);
  return bytes;
}
