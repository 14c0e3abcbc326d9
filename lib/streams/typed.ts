import type { Transform } from 'node:stream';

type Callback = (error: Error | null | undefined) => void;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Node's own listeners take anything.
type AnyListener = (...values: any[]) => void;

/** A `Transform` that takes `Input` and gives `Output`. */
export interface TypedTransform<Input, Output> extends Transform {
  write(chunk: Input, callback?: Callback): boolean;
  write(chunk: Input, encoding: BufferEncoding, callback?: Callback): boolean;
  end(callback?: () => void): this;
  end(chunk: Input, callback?: () => void): this;
  end(chunk: Input, encoding: BufferEncoding, callback?: () => void): this;
  on(event: 'data', listener: (chunk: Output) => void): this;
  on(event: 'error', listener: (error: Error) => void): this;
  on(event: string | symbol, listener: AnyListener): this;
  toArray(options?: { signal?: AbortSignal }): Promise<Output[]>;
  [Symbol.asyncIterator](): AsyncIterableIterator<Output>;
}
