// How each kind of golden file is written and read. It is JavaScript, so that any Node can run it as it is.
'use strict';
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Readable } = require('node:stream');

async function withFile(use) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lanepack-'));
  return use(path.join(folder, 'index')).finally(() => fs.rmSync(folder, { recursive: true }));
}

const through = (chunks, transform) => Readable.from(chunks).pipe(transform).toArray();

const streamFormat = (createWriter, createReader) => ({
  write: async ({ input, options }) => Buffer.concat(await through(input, createWriter(options))),
  read: (bytes) => through([bytes], createReader()),
});

/** `isa` applies to the formats whose API takes one. The others use `cpu.selected`. */
function goldenFormats(lanepack, isa) {
  const codecsOf = ({ name }) => [false, true].map((delta) => lanepack.getCodec(name, { isa, delta }));
  const hitsOf = (bytes, { options }) =>
    withFile(async (file) => {
      fs.writeFileSync(file, bytes);
      const index = await lanepack.Index.open(file, { isa });
      const hits = index.search(options.query);
      index.close();
      return hits;
    });
  return {
    // A list without delta, and then one with.
    codec: {
      write: ({ input, options }) =>
        Buffer.concat(codecsOf(options).map((codec, i) => codec.encode(input[i]))),
      read: (bytes, { counts, options }) =>
        codecsOf(options).map((codec, i) => {
          const values = new Uint32Array(counts[i]);
          bytes = bytes.subarray(codec.decodeInto(bytes, values));
          return values;
        }),
    },
    container: {
      write: ({ input, options }) => lanepack.compress(input, options),
      read: (bytes) => lanepack.decompress(bytes, { type: lanepack.inspect(bytes).type }),
    },
    postings: {
      write: ({ input, options }) => lanepack.encodePostings(input, options),
      read: (bytes) => new lanepack.PostingList(bytes).decode(),
    },
    valueStream: streamFormat(lanepack.createCompressStream, lanepack.createDecompressStream),
    postingStream: streamFormat(lanepack.createPostingsEncoder, lanepack.createPostingsDecoder),
    index: {
      write: ({ input, options }) =>
        withFile(async (file) => {
          const writer = await lanepack.IndexWriter.create(file, { ...options, query: undefined });
          for (const document of input) await writer.add(document);
          await writer.close();
          return fs.readFileSync(file);
        }),
      read: async (bytes, golden) => (await hitsOf(bytes, golden)).map(({ id }) => id),
    },
    // The input is CIFF.
    importedIndex: {
      write: ({ input }) =>
        withFile(async (file) => {
          fs.writeFileSync(`${file}.ciff`, input);
          await lanepack.importIndex(`${file}.ciff`, file);
          return fs.readFileSync(file);
        }),
      read: async (bytes, golden) =>
        (await hitsOf(bytes, golden)).map(({ id, score }) => [id, score.toFixed(6)]),
    },
  };
}

module.exports = { goldenFormats };
