import { codecNames, compress, decompress, inspect } from 'lanepack/web';
import { integersOf } from './integers.js';
import { element, onFile, report } from './page.js';
import { plot } from './plot.js';

// Browsers round their clocks, and compile hot code in the background, so work is repeated for a while.
const ROUND_MILLISECONDS = 15;
const ROUNDS = 3;

/** Million values a second, in the best round. */
async function speedOf(count, work) {
  let best = 0;
  for (let round = 0; round < ROUNDS; round++) {
    await new Promise((resume) => setTimeout(resume));
    const start = performance.now();
    let [times, elapsed] = [0, 0];
    for (; elapsed < ROUND_MILLISECONDS; times++, elapsed = performance.now() - start) work();
    best = Math.max(best, (times * count) / elapsed / 1000);
  }
  return best;
}

async function measure(values, codec) {
  const data = compress(values, { codec });
  const { type } = inspect(data);
  const into = decompress(data, { type });
  if (into.some((value, i) => value !== values[i])) throw new Error(`${codec} gave other values back`);
  return {
    codec,
    bytes: data.length,
    bits: (8 * data.length) / values.length,
    encode: await speedOf(values.length, () => compress(values, { codec })),
    decode: await speedOf(values.length, () => decompress(data, { type, into })),
  };
}

function rowOf({ codec, bytes, bits, encode, decode }) {
  const cells = [codec, String(bytes), bits.toFixed(2), encode.toFixed(0), decode.toFixed(0)];
  return element('tr', ...cells.map((cell) => element('td', cell)));
}

/** Mostly small gaps, and a few large ones. */
function madeUpIds() {
  let id = 0;
  return Uint32Array.from({ length: 200_000 }, () => (id += Math.ceil(2 ** (10 * Math.random() ** 3))));
}

/** @param {HTMLElement} section */
export function setUpCodecs(section) {
  const [svg, table] = [section.querySelector('svg'), section.querySelector('tbody')];
  let latest = 0;

  async function compare(name, read) {
    const own = ++latest;
    for (const part of [svg, table]) part.replaceChildren();
    const values = await read();
    const rows = [];
    for (const codec of codecNames) {
      rows.push(await measure(values, codec));
      // Another file has come meanwhile.
      if (own !== latest) return;
      plot(svg, rows);
      table.replaceChildren(...rows.toSorted((a, b) => a.bytes - b.bytes).map(rowOf));
      report(section, `${name}: ${values.length} values, ${rows.length} of ${codecNames.length} codecs`);
    }
  }

  onFile(section, (file) => compare(file.name, () => integersOf(file)));
  section.querySelector('button').addEventListener('click', () => compare('Made-up ids', madeUpIds));
}
