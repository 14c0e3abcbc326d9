import type { Binding } from '../../binding';
import type { Backend } from './backend';
import { bindingOf } from './wasm/binding';
import { givenFiles } from './wasm/given.web';
import { module } from './wasm/module.web';

export const backend: Backend = {
  name: 'wasm',
  reason: 'this is lanepack/web',
  binding: bindingOf(module, givenFiles),
};

export const native: Binding = { ...backend.binding };
