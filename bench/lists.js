'use strict';

/** @param {{ values: Uint32Array, offsets: Uint32Array }[]} batches */
const listsOf = (batches) =>
  batches.flatMap(({ values, offsets }) =>
    Array.from({ length: offsets.length - 1 }, (_, i) => values.subarray(offsets[i], offsets[i + 1])),
  );

/** @param {Uint32Array} ids */
function gapsOf(ids) {
  const gaps = new Uint32Array(ids.length);
  for (let i = 0, last = 0; i < ids.length; last = ids[i++]) gaps[i] = ids[i] - last;
  return gaps;
}

/** @param {number[] | Uint32Array} gaps */
function sumInPlace(gaps) {
  for (let i = 1; i < gaps.length; i++) gaps[i] += gaps[i - 1];
  return gaps;
}

module.exports = { gapsOf, listsOf, sumInPlace };
