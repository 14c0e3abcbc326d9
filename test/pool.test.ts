// A web byte stream detaches the buffer of whatever it is given, even one that small results share.
import { node } from './support/cli';

/** Runs `script` where `giveAway` enqueues a view in a byte stream, and returns what it prints. */
function printed(script: string) {
  const { stdout, stderr } = node([
    '-e',
    `const lanepack = require('lanepack');
     const { compress, decompress } = lanepack;
     const giveAway = (view) => new ReadableStream({ type: 'bytes', start: (controller) => controller.enqueue(view) });
     (async () => { ${script} })().catch((error) => console.log(error.code, error.message));`,
  ]);
  expect(stderr).toBe('');
  return stdout;
}

test('small calls go on working after a result is given away', () => {
  expect(
    printed(
      `for (let i = 0; i < 3; i++) { giveAway(compress([i])); console.log(...decompress(compress([i, 9]))); }`,
    ),
  ).toBe('0 9\n1 9\n2 9\n');
});

test.each([
  ['compress([1])', 'decompress(lost)'],
  ['compress([1])', 'await lanepack.decompressAsync(lost)'],
  ['lanepack.getCodec("gvb").encode([1])', 'lanepack.getCodec("gvb").decode(lost, 1)'],
  ['new lanepack.PostingList(lanepack.encodePostings({ docs: [1] }))', 'lanepack.union([lost])'],
])('%s, lost with a neighbour, gives an error that says so in %s', (make, use) => {
  expect(printed(`const lost = ${make}; giveAway(compress([2])); ${use};`)).toMatch(
    /^ERR_INVALID_ARGUMENT .*detached.*share a buffer.*byte stream/,
  );
});

test('streams, async results and lists from an index share nothing', () => {
  const script = `
    const file = path.join(os.tmpdir(), 'lanepack-pool-' + process.pid);
    const writer = await lanepack.IndexWriter.create(file);
    await writer.add({ id: 1, contents: 'a' });
    await writer.close();
    const list = (await lanepack.Index.open(file)).postings('a');
    fs.rmSync(file);
    const frames = await lanepack.createCompressStream().end([5]).toArray();
    const pending = lanepack.compressAsync([7]);
    giveAway(compress([2]));
    const data = await pending;
    giveAway(compress([2]));
    console.log(...list, ...decompress(data), ...(await stream.Readable.from(frames).pipe(lanepack.createDecompressStream()).toArray())[0]);`;
  expect(printed(script)).toBe('0 7 5\n');
});
