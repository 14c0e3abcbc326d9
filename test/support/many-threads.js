// Work for ThreadSanitizer: builds on several threads, and searches that share fresh files and outlive `close`.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { cpu, Index, IndexWriter } = require('../..');

const QUERIES = ['w0 w1 w7', { phrase: 'w1 w2' }, { must: ['w3', { prefix: 'w1' }], not: [{ tag: 'odd' }] }];

async function searchAtOnce(files, queries) {
  const index = await Index.open(files);
  const controller = new AbortController();
  const pending = Array.from({ length: 24 }, (_, i) => index.searchAsync(queries[i % queries.length]));
  const aborted = assert.rejects(index.searchAsync('w0', { signal: controller.signal }));
  const wanted = queries.map((query) => index.search(query));
  controller.abort();
  index.close();
  for (const [i, hits] of (await Promise.all(pending)).entries())
    assert.deepStrictEqual(hits, wanted[i % queries.length]);
  await aborted;
}

async function main(file) {
  assert(cpu.reason.startsWith(process.env.LANEPACK_PREBUILD));
  const writer = await IndexWriter.create(file, { positions: true, threads: 3, memoryLimit: 3e5 });
  for (let id = 0; id < 8000; id++)
    await writer.add({
      id: `${id * 7919}x`,
      contents: `w${id % 3} w${id % 5} w${id % 211}`,
      tags: id % 2 ? ['odd'] : [],
    });
  await writer.close();
  for (let round = 0; round < 20; round++) {
    await searchAtOnce(file, QUERIES);
    await searchAtOnce([path.join(__dirname, '../frozen/1.0.0/index.bin'), file], [QUERIES[0], QUERIES[2]]);
  }
  console.log('No data race.');
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lanepack-'));
main(path.join(folder, 'index')).finally(() => fs.rmSync(folder, { recursive: true }));
