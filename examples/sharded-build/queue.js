'use strict';
const Redis = require('ioredis');

const QUEUE = 'lanepack-shards';

/** BullMQ asks for a connection whose commands wait for as long as it takes. */
const connect = () =>
  new Redis(process.env.REDIS_URL ?? 'redis://127.0.0.1:6379', { maxRetriesPerRequest: null });

module.exports = { QUEUE, connect };
