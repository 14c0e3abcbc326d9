// Draws size against decoding speed from the JSON of run.js:  node bench/plot.js REPORT.json > PLOT.svg
'use strict';
const fs = require('node:fs');
const vega = require('vega');
const vegaLite = require('vega-lite');

// The other codecs are unnamed dots: their labels would overlap.
const NAMED = [
  'adaptive',
  'adaptive-compact',
  'cascade',
  'bp128',
  'packed-binary',
  'varbyte',
  'gamma',
  'golomb',
  'stream-vbyte',
  'rice',
];

const { input, processor, calls } = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));

const { spec } = vegaLite.compile({
  title: {
    text: `Decompressing ${input}, one call a list`,
    subtitle: `${processor}. Up and to the left is better.`,
  },
  width: 620,
  height: 380,
  data: {
    values: calls.map((row) => ({
      ...row,
      library: row.peer ? 'other' : 'lanepack',
      label: row.peer || NAMED.includes(row.name) ? row.name : '',
    })),
  },
  encoding: {
    x: {
      field: 'bitsPerInteger',
      type: 'quantitative',
      title: 'bits per id',
      scale: { zero: false, padding: 60 },
    },
    y: {
      field: 'decodeSpeed',
      type: 'quantitative',
      title: 'million ids a second',
      scale: { type: 'log' },
      axis: { grid: false },
    },
    color: { field: 'library', title: null },
  },
  layer: [
    { mark: { type: 'circle', size: 60 } },
    { mark: { type: 'text', baseline: 'bottom', dy: -6 }, encoding: { text: { field: 'label' } } },
  ],
});

new vega.View(vega.parse(spec), { renderer: 'none' }).toSVG().then(console.log);
