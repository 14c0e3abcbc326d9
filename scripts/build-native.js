#!/usr/bin/env node
// Compiles the addon with cmake-js, after checking for the tools that it needs.
//
//   --arch=arm64     cross-compile for Linux on that CPU, in build/arm64/
//   --sanitize       with Clang's sanitizers, in build/sanitized/
//   --fuzz-targets   also build test/fuzz/
//
// Other arguments are ignored, because prebuildify calls this in place of node-gyp.
'use strict';
const { spawnSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');

const root = path.join(__dirname, '..');
const PROCESSORS = { arm64: 'aarch64', x64: 'x86_64' };

/**
 * The folder whose build/Release gets the addon, the compiler if it is not the usual one, and CMake's settings.
 * @param {{ arch?: string, sanitize?: boolean }} options
 */
function variantOf({ arch = process.arch, sanitize = false }) {
  if (sanitize) {
    return {
      folder: path.join(root, 'build/sanitized'),
      compiler: 'clang++',
      settings: { LANEPACK_SANITIZE: 'ON' },
    };
  }
  if (arch === process.arch) return { folder: root, settings: {} };
  if (!Object.hasOwn(PROCESSORS, arch))
    fail(`--arch takes ${Object.keys(PROCESSORS).join(' or ')}, not ${arch}`);
  const prefix = `${PROCESSORS[arch]}-linux-gnu-`;
  return {
    folder: path.join(root, 'build', arch),
    compiler: `${prefix}g++`,
    strip: `${prefix}strip`,
    settings: { CMAKE_SYSTEM_NAME: 'Linux', CMAKE_SYSTEM_PROCESSOR: PROCESSORS[arch] },
  };
}

/** @param {string[]} lines */
function fail(...lines) {
  console.error(lines.join('\n'));
  process.exit(1);
}

/** @param {string | undefined} compiler */
function requireTools(compiler) {
  const runs = (command) => spawnSync(`${command} --version`, { shell: true, stdio: 'ignore' }).status === 0;
  if (compiler && !runs(compiler)) fail(`For this build of lanepack, install ${compiler}.`);
  const given = compiler ?? process.env.CXX;
  const tools = {
    'a C++20 compiler (GCC 11 or Clang 14, or later)': given ? [given] : ['c++', 'g++', 'clang++'],
    'CMake 3.16 or later': ['cmake'],
    'make or Ninja': ['ninja', 'make'],
  };
  const missing = Object.entries(tools).flatMap(([tool, commands]) => (commands.some(runs) ? [] : [tool]));
  if (missing.length === 0) return;
  fail(
    `To compile lanepack, install ${missing.join(', and ')}:`,
    '  Debian, Ubuntu:  apt-get install g++ make cmake',
    '  Fedora:          dnf install gcc-c++ make cmake',
    '  Alpine:          apk add g++ make cmake',
    '  macOS:           xcode-select --install && brew install cmake',
  );
}

/** @param {{ arch?: string, sanitize?: boolean, 'fuzz-targets'?: boolean }} options */
function build(options) {
  if (process.platform === 'win32') fail('lanepack does not run on Windows itself. Use Linux, as in WSL.');
  const { folder, compiler, settings } = variantOf(options);
  requireTools(compiler);
  const defined = { ...settings, LANEPACK_WERROR: process.env.LANEPACK_WERROR ? 'ON' : 'OFF' };
  for (const target of options['fuzz-targets'] ? ['lanepack', 'fuzz_targets'] : ['lanepack']) {
    const { status } = spawnSync(
      process.execPath,
      [
        require.resolve('cmake-js/bin/cmake-js'),
        'build',
        '--log-level=warn',
        `--out=${path.join(folder, 'build')}`,
        `--target=${target}`,
        `--parallel=${os.availableParallelism()}`,
        ...Object.entries(defined).map(([name, value]) => `--CD${name}=${value}`),
      ],
      // The output goes to stderr, which leaves stdout to `npm pack`.
      { cwd: root, stdio: ['ignore', 2, 2], env: { ...process.env, ...(compiler && { CXX: compiler }) } },
    );
    if (status !== 0) process.exit(status ?? 1);
  }
}

if (require.main === module)
  build(parseArgs({ strict: false, options: { arch: { type: 'string' } } }).values);

module.exports = { build, variantOf };
