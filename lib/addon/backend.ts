import type { Binding } from '../../binding';

/** What runs the C++. */
export interface Backend {
  readonly name: 'native' | 'wasm';
  /** Why this one, in words for people. */
  readonly reason: string;
  readonly binding: Binding;
}
