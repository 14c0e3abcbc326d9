'use strict';

/** @param {{ values: Uint32Array, offsets: Uint32Array }[]} batches */
const listsOf = (batches) =>
  batches.flatMap(({ values, offsets }) =>
    Array.from({ length: offsets.length - 1 }, (_, i) => values.subarray(offsets[i], offsets[i + 1])),
  );

module.exports = { listsOf };
