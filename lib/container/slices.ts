// N-API cannot keep a buffer from being transferred or shrunk while a thread reads it. So threads never see
// the caller's arrays: this thread copies them a slice at a time, which also keeps the event loop turning.
import { requireAttached } from '../base/arguments';
import { LanepackError } from '../base/error';
import { CHUNK_VALUES } from './chunks';

export interface Abortable {
  signal?: AbortSignal | undefined;
}

export const SLICE_VALUES: number = 8 * CHUNK_VALUES;

export function requireUnchanged(view: { readonly length: number }, length: number, name: string): void {
  requireAttached(view, name);
  if (view.length < length) throw new LanepackError('ERR_INVALID_ARGUMENT', `${name} shrank during the call`);
}
