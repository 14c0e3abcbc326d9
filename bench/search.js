// node bench/search.js NAME.docs: the index's size, and its query rates on the lines of NAME.queries.
// node bench/search.js NAME.jsonl: the time to index it, beside MiniSearch.
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { importIndex, Index, IndexWriter } = require('..');

const ALGORITHMS = ['block-max', 'maxscore', 'wand', 'exhaustive'];

/**
 * @param {number} rounds
 * @param {() => unknown} work
 */
async function medianSeconds(rounds, work) {
  const times = [];
  while (times.length < rounds) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return times.sort((a, b) => a - b)[rounds >> 1];
}

/** @param {string} file */
const linesOf = (file) => fs.readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);

/**
 * @param {string} file
 * @param {string} output
 */
async function measureQueries(file, output) {
  await importIndex(file, output);
  console.log(`${fs.statSync(output).size} bytes`);
  const index = await Index.open(output);
  const queries = linesOf(file.replace(/\.docs$/, '.queries')).map((line) => line.split(' '));
  for (const options of [{ operator: 'and' }, ...ALGORITHMS.map((algorithm) => ({ algorithm }))]) {
    const seconds = await medianSeconds(9, () => {
      for (const query of queries) index.search(query, options);
    });
    console.log(
      `${options.operator ?? options.algorithm}: ${Math.round(queries.length / seconds)} queries/s`,
    );
  }
}

/**
 * @param {string} file
 * @param {string} output
 */
async function measureIndexing(file, output) {
  const MiniSearch = require('minisearch');
  const documents = linesOf(file).map((line) => JSON.parse(line));
  const ours = await medianSeconds(3, async () => {
    const writer = await IndexWriter.create(output);
    for (const document of documents) await writer.add(document);
    await writer.close();
  });
  const theirs = await medianSeconds(3, () => new MiniSearch({ fields: ['contents'] }).addAll(documents));
  console.log(`lanepack: ${ours.toFixed(2)} s; MiniSearch: ${theirs.toFixed(2)} s`);
}

const file = process.argv[2];
if (!/\.(docs|jsonl)$/.test(file ?? '')) throw new Error('pass NAME.docs or NAME.jsonl');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lanepack-'));
process.on('exit', () => fs.rmSync(folder, { recursive: true }));
(file.endsWith('.docs') ? measureQueries : measureIndexing)(file, path.join(folder, 'index'));
