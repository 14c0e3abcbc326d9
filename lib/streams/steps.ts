/** What a stream does, apart from any kind of stream. */
export interface Steps<Input, Output = unknown> {
  transform(chunk: Input): Iterable<Output>;
  flush(): Iterable<Output>;
}
