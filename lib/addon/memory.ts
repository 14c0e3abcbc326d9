import { outOfMemory } from '../base/error';
import { newBytes, type Bytes } from '../base/platform';
import { native } from './native';
import { advised } from './pages';
import { pooledBytes } from './pool';

export interface ArrayClass<Values> {
  new (length: number): Values;
  // The built-in classes declare these apart.
  // eslint-disable-next-line @typescript-eslint/unified-signatures
  new (buffer: ArrayBuffer): Values;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

export function allocate<Values extends ArrayBufferView>(Class: ArrayClass<Values>, length: number): Values {
  try {
    return advised(new Class(length), length * Class.BYTES_PER_ELEMENT);
  } catch (cause) {
    throw outOfMemory(length, cause);
  }
}

// From this size, zeroing costs more than the detour through a Buffer.
const MIN_UNZEROED_BYTES = 8192;

/** For a decoder to fill. It holds whatever the memory held, so it must not be seen unless that succeeds. */
export function allocateUnzeroed<Values extends ArrayBufferView>(
  Class: ArrayClass<Values>,
  length: number,
): Values {
  const size = length * Class.BYTES_PER_ELEMENT;
  if (size < MIN_UNZEROED_BYTES) return allocate(Class, length);
  try {
    return new Class(advised(newBytes(size), size).buffer);
  } catch (cause) {
    throw outOfMemory(length, cause);
  }
}

/** Not zeroed. No other result shares its memory. */
export function allocateBytes(size: number): Bytes {
  try {
    return advised(newBytes(size), size);
  } catch (cause) {
    throw outOfMemory(size, cause);
  }
}

/** The bytes that the last native call staged. */
export function takeStaged(size: number, pooled = true): Bytes {
  const bytes = (pooled ? pooledBytes(size) : undefined) ?? allocateBytes(size);
  native.takeStaged(bytes);
  return bytes;
}
