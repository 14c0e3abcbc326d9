import path from 'node:path';
import loadAddon from 'node-gyp-build';
import type { Addon, Binding } from '../binding';
import { LanepackError, messageOf } from './error';

function load(): Binding {
  const root = path.join(__dirname, '..');
  try {
    return (loadAddon(root) as Addon).bind(LanepackError);
  } catch (cause) {
    throw new LanepackError(
      'ERR_NO_BINARY',
      `could not load lanepack's native code: ${messageOf(cause).split('\n')[0]}\n` +
        `To compile it, run "npm run build:native" in ${root}`,
      { cause },
    );
  }
}

export const native: Binding = load();
