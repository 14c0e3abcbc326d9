import type { Transform } from 'node:stream';

type Callback = (error: Error | null | undefined) => void;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Node's own listeners take anything.
type AnyListener = (...values: any[]) => void;

/**
 * A `Transform` that takes `Input` and gives `Output`. Node's types for `pipe` and `pipeline` ask for streams of text
 * or bytes. The last overloads of `write`, `end` and the iterator satisfy them, and change nothing for a caller.
 */
export interface TypedTransform<Input, Output> extends Transform {
  write(chunk: Input, callback?: Callback): boolean;
  write(chunk: Input, encoding: BufferEncoding, callback?: Callback): boolean;
  write(chunk: never, ...rest: never[]): boolean;
  end(callback?: () => void): this;
  end(chunk: Input, callback?: () => void): this;
  end(chunk: Input, encoding: BufferEncoding, callback?: () => void): this;
  end(chunk: never, ...rest: never[]): this;
  on(event: 'data', listener: (chunk: Output) => void): this;
  on(event: 'error', listener: (error: Error) => void): this;
  on(event: string | symbol, listener: AnyListener): this;
  toArray(options?: { signal?: AbortSignal }): Promise<Output[]>;
  [Symbol.asyncIterator](): AsyncGenerator<Output>;
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
  [Symbol.asyncIterator]<Outputs extends AsyncGenerator<Output>>(): Outputs;
}
