// node worker.js: builds one shard at a time. Start as many as you like, on any machine that sees the files.
'use strict';
const fs = require('node:fs');
const readline = require('node:readline');
const { UnrecoverableError, Worker } = require('bullmq');
// In your own project, this is require('lanepack').
const { IndexWriter } = require('../..');
const { connect, QUEUE } = require('./queue');

// A job whose worker has been silent for this long goes to another.
const LOCK_MILLISECONDS = Number(process.env.LOCK_MILLISECONDS ?? 30_000);

/** The shard appears whole or not at all, and is the same each time. So a job may safely run twice. */
async function buildShard({ data: { input, output, options } }) {
  console.log(`building ${input}`);
  const writer = await IndexWriter.create(output, options);
  let number = 0;
  try {
    for await (const line of readline.createInterface({
      input: fs.createReadStream(input),
      crlfDelay: Infinity,
    })) {
      number++;
      if (line.trim() !== '') await writer.add(JSON.parse(line));
    }
    await writer.close();
  } catch (error) {
    // A full disk may pass, but a bad document would fail again.
    throw error.code === 'ERR_FILE'
      ? error
      : new UnrecoverableError(`${input}, line ${number}: ${error.message}`);
  } finally {
    await writer.abort();
  }
}

const timing = { lockDuration: LOCK_MILLISECONDS, stalledInterval: LOCK_MILLISECONDS, maxStalledCount: 3 };
new Worker(QUEUE, buildShard, { connection: connect(), ...timing }).on('error', console.error);
