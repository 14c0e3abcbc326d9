// npm run fuzz -- [SECONDS] [TARGET...]: runs each fuzzer for that long, one on each core.
// What they learn stays in build/corpus/, and an input that breaks one is saved in build/findings/.
'use strict';
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { build, variantOf } = require('../../scripts/build-native');
const { targets, writeSeeds } = require('./seeds');

const BUILD = path.join(__dirname, '../../build');
const [seconds = '30', ...chosen] = process.argv.slice(2);

async function fuzz(target) {
  const [corpus, findings] = ['corpus', 'findings'].map((name) => path.join(BUILD, name, target));
  await writeSeeds(target, corpus);
  fs.mkdirSync(findings, { recursive: true });
  const fuzzer = spawn(
    path.join(variantOf({ sanitize: true }).folder, `build/test/fuzz/fuzz_${target}`),
    [
      corpus,
      `-artifact_prefix=${findings}/`,
      `-max_total_time=${seconds}`,
      `-seed=${process.env.SEED ?? 2015}`,
      '-max_len=4096',
      '-print_funcs=0',
      '-timeout=20',
      '-malloc_limit_mb=128',
    ],
    { stdio: ['ignore', 'inherit', 'pipe'] },
  );
  const [log, [status]] = await Promise.all([fuzzer.stderr.toArray(), once(fuzzer, 'close')]);
  const lines = Buffer.concat(log).toString().trimEnd().split('\n');
  console.log(
    `${target}: ${status === 0 ? lines.findLast((line) => line.includes('DONE')) : lines.filter((line) => !/^#\d/.test(line)).join('\n')}`,
  );
  if (status !== 0) process.exitCode = 1;
}

if (!(Number(seconds) >= 1) || !chosen.every((target) => targets.includes(target))) {
  console.error(`Pass the seconds for each target, and then any of ${targets.join(', ')}.`);
  process.exit(1);
}
build({ sanitize: true, 'fuzz-targets': true });
const waiting = (chosen.length > 0 ? chosen : targets).values();
Array.from({ length: os.availableParallelism() }, async () => {
  for (const target of waiting) await fuzz(target);
});
