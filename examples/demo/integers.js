import { createDecompressStream } from 'lanepack/web';

const STREAM_MARK = 0x89;
const CONTAINER_MARK = 0xb0;
const MAX_VALUES = 2 ** 25;
const ENCODINGS = { 0xff: 'utf-16le', 0xfe: 'utf-16be' };

/** @param {string} text */
function parse(text) {
  const body = text
    .trim()
    .replace(/^\[([^]*)\]$/, '$1')
    .trim();
  const lines = body.split(/\s*[\r\n]\s*/);
  // Over several lines, "1,200" could be one value or two, so only a single line may have separators.
  const words = lines.length > 1 ? lines.map((line) => line.replace(/,$/, '')) : body.split(/\s*[,;]\s*|\s+/);
  if (body === '') throw new Error('it has no values');
  return Float64Array.from(words, (word, i) => {
    if (/^[-+]?\d+$/.test(word) && Number.isSafeInteger(Number(word))) return Number(word);
    throw new Error(`value ${i + 1} is "${word.slice(0, 40)}", which is not an integer below 2^53`);
  });
}

/** @param {Blob} file @param {'stream' | 'container'} format */
async function decompressed(file, format) {
  const reader = file
    .stream()
    .pipeThrough(createDecompressStream({ format, maxValues: MAX_VALUES }))
    .getReader();
  const chunks = [];
  for (let next; !(next = await reader.read()).done;) chunks.push(next.value);
  if (!chunks[0]?.length) throw new Error('it has no values');
  return new chunks[0].constructor(await new Blob(chunks).arrayBuffer());
}

/** Returns a typed array. @param {Blob} file */
export async function integersOf(file) {
  const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
  if (first === STREAM_MARK) return decompressed(file, 'stream');
  if ((first & 0xf0) === CONTAINER_MARK) return decompressed(file, 'container');
  const numbers = parse(new TextDecoder(ENCODINGS[first]).decode(await file.arrayBuffer()));
  return numbers.every((value) => value === value >>> 0) ? Uint32Array.from(numbers) : numbers;
}
