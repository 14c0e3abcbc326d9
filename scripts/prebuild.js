// npm run prebuild [-- --arch=arm64]: compiles the addon, strips it, and moves it to prebuilds/.
// npm also runs this before `npm run build`, so the tests run on the binary that ships.
'use strict';
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { build, variantOf } = require('./build-native');
const { root } = require('./cmake');

const { arch } = parseArgs({ options: { arch: { type: 'string', default: process.arch } } }).values;
const addon = build({ arch });

// lib/addon/binary.ts looks for these names.
const libc = process.report.getReport().header.glibcVersionRuntime ? 'glibc' : 'musl';
const name = process.platform === 'linux' ? `lanepack.${libc}.node` : 'lanepack.node';
const folder = path.join(root, 'prebuilds', `${process.platform}-${arch}`);

execFileSync(variantOf({ arch }).strip ?? 'strip', [
  process.platform === 'darwin' ? '-Sx' : '--strip-all',
  addon,
]);
fs.mkdirSync(folder, { recursive: true });
fs.renameSync(addon, path.join(folder, name));
