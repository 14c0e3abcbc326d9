// Compiles the addon with cmake-js, after checking for the tools that it needs.
'use strict';
const { spawnSync } = require('node:child_process');
const os = require('node:os');
const path = require('node:path');

const INSTALL = [
  '  Debian, Ubuntu:  apt-get install g++ make cmake',
  '  Fedora:          dnf install gcc-c++ make cmake',
  '  Alpine:          apk add g++ make cmake',
  '  macOS:           xcode-select --install && brew install cmake',
];

/** @param {string} command */
const runs = (command) => spawnSync(`${command} --version`, { shell: true, stdio: 'ignore' }).status === 0;

const tools = {
  'a C++20 compiler (GCC 11 or Clang 14, or later)': process.env.CXX
    ? [process.env.CXX]
    : ['c++', 'g++', 'clang++'],
  'CMake 3.16 or later': ['cmake'],
  'make or Ninja': ['ninja', 'make'],
};
const missing = Object.entries(tools).flatMap(([tool, commands]) => (commands.some(runs) ? [] : [tool]));
if (missing.length > 0) {
  console.error([`To compile lanepack, install ${missing.join(', and ')}:`, ...INSTALL].join('\n'));
  process.exit(1);
}

const { status } = spawnSync(
  process.execPath,
  [
    require.resolve('cmake-js/bin/cmake-js'),
    'build',
    '--log-level=warn',
    `--parallel=${os.availableParallelism()}`,
    `--CDLANEPACK_WERROR=${process.env.LANEPACK_WERROR ? 'ON' : 'OFF'}`,
    ...process.argv.slice(2),
  ],
  { cwd: path.join(__dirname, '..'), stdio: 'inherit' },
);
process.exit(status ?? 1);
