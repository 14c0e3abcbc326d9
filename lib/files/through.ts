import { pipeline, type Transform } from 'node:stream';

/** Errors reach whoever iterates the result. */
export function through<Item>(
  source: Iterable<unknown> | AsyncIterable<unknown>,
  transform: Transform,
): AsyncIterable<Item> {
  return pipeline(source, transform, () => undefined);
}
