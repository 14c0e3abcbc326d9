// npm's install step: compiles the addon only if no binary in the package loads. It downloads nothing.
'use strict';
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { build } = require('./build-native');

// In a process of its own, since a binary for another C library may crash it.
const { status } = spawnSync(process.execPath, ['-e', 'require("node-gyp-build")(".")'], {
  cwd: path.join(__dirname, '..'),
  stdio: 'ignore',
});
if (status !== 0) {
  console.error('lanepack has no prebuilt binary that loads here, so it compiles one.');
  build({});
}
