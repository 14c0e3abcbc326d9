import { LanepackError } from '../../lib';

const bytesOf = (view: ArrayBufferView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

/** Like toEqual, and far quicker on arrays that match. */
export function expectSame(actual: ArrayBufferView, expected: ArrayBufferView) {
  if (actual.constructor !== expected.constructor || !bytesOf(actual).equals(bytesOf(expected))) {
    expect(actual).toStrictEqual(expected);
  }
}

/** The LanepackError that `action` throws, if any. Any other error fails the test. */
export function attempt(action: () => unknown): LanepackError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof LanepackError) return error;
    throw error;
  }
}

export function expectError(action: () => unknown, code: string, message: RegExp | string = '') {
  const error = attempt(action);
  expect(error?.code).toBe(code);
  expect(error?.message).toMatch(message);
}

export const hex = (text: string) => Buffer.from(text.replace(/[\s|]/g, ''), 'hex');
