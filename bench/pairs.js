'use strict';
const fs = require('node:fs');
const { readDocs } = require('../dist/files/sequences');

/**
 * Every pair of terms within a line of NAME.queries, or of the file with another `ending`, with NAME.terms naming the lists of NAME.docs. Without
 * those files, each list with the next.
 * @param {Uint32Array[]} lists
 * @param {string | undefined} file
 * @returns {Promise<Uint32Array[][]>}
 */
async function pairsOf(lists, file, ending = '.queries') {
  const [queries, terms] = [ending, '.terms'].map((own) => file?.replace(/\.docs$/, own));
  if (queries === file || !fs.existsSync(queries) || !fs.existsSync(terms)) {
    return lists.slice(1, 2001).map((list, i) => [lists[i], list]);
  }
  const linesOf = (name) => fs.readFileSync(name, 'utf8').trimEnd().split(/\r?\n/);
  const asked = linesOf(queries).map((query) => query.split(' '));
  const wanted = new Set(asked.flat());
  const names = linesOf(terms).values();
  const docs = new Map();
  for await (const ids of readDocs(fs.createReadStream(file), file)) {
    const name = names.next().value;
    if (wanted.has(name)) docs.set(name, ids.slice());
  }
  return asked.flatMap((words) => {
    const own = words.flatMap((word) => (docs.has(word) ? [docs.get(word)] : []));
    return own.flatMap((a, i) => own.slice(i + 1).map((b) => [a, b]));
  });
}

/**
 * The same pairs, with each list prepared once.
 * @template Prepared
 * @param {Uint32Array[][]} pairs
 * @param {(docs: Uint32Array) => Prepared} prepare
 */
function preparePairs(pairs, prepare) {
  const made = new Map([...new Set(pairs.flat())].map((docs) => [docs, prepare(docs)]));
  return pairs.map((pair) => pair.map((docs) => made.get(docs)));
}

module.exports = { pairsOf, preparePairs };
