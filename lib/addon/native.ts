import path from 'node:path';
import loadAddon from 'node-gyp-build';
import type { Addon, Binding } from '../../binding';
import { LanepackError, messageOf } from '../base/error';

function load(): Binding {
  const root = path.join(__dirname, '../..');
  try {
    // V8 keeps an object that got this many properties one by one as a hash table. A copy has fixed fields.
    return { ...(loadAddon(root) as Addon).bind(LanepackError) };
  } catch (cause) {
    const why = messageOf(cause).split('\n')[0];
    throw new LanepackError(
      'ERR_NO_BINARY',
      `could not load lanepack's native code: ${why}. ` +
        `To compile it, which needs CMake and a C++ compiler, run: npm run build:native --prefix ${JSON.stringify(root)}`,
      { cause },
    );
  }
}

export const native: Binding = load();
