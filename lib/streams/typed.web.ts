/** A pair of web streams, for `pipeThrough`. Its events are `CustomEvent`s. */
export interface TypedTransform<Input, Output> extends EventTarget {
  readonly writable: WritableStream<Input>;
  readonly readable: ReadableStream<Output>;
}
