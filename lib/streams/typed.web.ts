import type { Inspection } from '../container/compress';

/** A pair of web streams, for `pipeThrough`. */
export interface TypedTransform<Input, Output> extends EventTarget {
  readonly writable: WritableStream<Input>;
  readonly readable: ReadableStream<Output>;
  /** Only a decompressing stream has this event. */
  addEventListener(
    type: 'header',
    listener: (event: CustomEvent<Omit<Inspection, 'byteLength'>>) => void,
    options?: AddEventListenerOptions | boolean,
  ): void;
  addEventListener(...given: Parameters<EventTarget['addEventListener']>): void;
}
