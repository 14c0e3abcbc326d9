import { Command, Option } from 'commander';
import {
  createCompressStream,
  createDecompressStream,
  createPostingsDecoder,
  LanepackError,
  type CodecName,
  type DecodedPostings,
  type ValueType,
} from '../..';
import { readRawIntegers } from '../readers/integer-raw';
import { readIntegers } from '../readers/integer-text';
import { selectedIsa } from '../../addon/cpu';
import { peek } from '../../files/peek';
import { bytesOf } from '../../addon/memory';
import { IndexFile } from '../../search/index-file';
import { readContainer } from '../../streams/container';
import { readStreamStart, STREAM_START_BYTES } from '../../streams/frames';
import { through } from '../../files/through';
import { typeNumberOf, VALUE_TYPES, type TypedValues } from '../../codecs/values';
import { Input, notify } from './input';
import { requireApart, writeOutput } from './output';

interface OutputOptions {
  output?: string;
  force?: boolean;
  format: 'text' | 'raw';
}

interface CompressOptions extends OutputOptions {
  codec?: CodecName;
  delta?: boolean;
  type: ValueType;
  split?: boolean;
}

type Facts = Record<string, string | number | boolean | undefined>;

const isIndex = (start: Buffer): boolean => start.toString('latin1').startsWith('\x89LPX');

function outputOf(
  input: string | undefined,
  { output, force }: OutputOptions,
  binary: boolean,
): [file: string | undefined, onTerminal: boolean] {
  const file = output === '-' ? undefined : output;
  requireApart(input, file);
  const onTerminal = file === undefined && process.stdout.isTTY;
  if (binary && onTerminal && !force) {
    throw new LanepackError(
      'ERR_FILE',
      'the output is binary, and stdout is a terminal; pass -o FILE, or --force',
    );
  }
  return [file, onTerminal];
}

async function compressFile(file: string | undefined, options: CompressOptions): Promise<void> {
  const { codec, delta, type, split = false, force = false } = options;
  const compressor = createCompressStream({ codec, delta });
  const [output, onTerminal] = outputOf(file, options, true);
  const input = new Input(file);
  const bytes = input.bytes(!onTerminal);
  const values =
    options.format === 'raw'
      ? readRawIntegers(bytes, input.name, type)
      : readIntegers(bytes, input.name, { type, split, notify });
  await writeOutput(
    output,
    (async function* (): AsyncGenerator<Buffer> {
      yield* through<Buffer>(values, compressor);
    })(),
    force,
  );
}

async function decompressFile(file: string | undefined, options: OutputOptions): Promise<void> {
  const raw = options.format === 'raw';
  const [output, onTerminal] = outputOf(file, options, raw);
  async function* chunks(): AsyncGenerator<Uint8Array | string> {
    const [start, bytes] = await peek(new Input(file).bytes(!onTerminal), STREAM_START_BYTES);
    if (isIndex(start))
      throw new LanepackError(
        'ERR_WRONG_TYPE',
        'this is an index, not one list of integers; "search", "export" and "inspect" read it',
      );
    const stream = readStreamStart(start);
    if (stream?.kind === 'postings')
      throw new LanepackError(
        'ERR_WRONG_TYPE',
        'this is a stream of posting lists, not one list of integers; "inspect" describes it',
      );
    for await (const values of stream
      ? through<TypedValues>(bytes, createDecompressStream())
      : readContainer(bytes)) {
      if (values.length > 0) yield raw ? bytesOf(values) : `${values.join('\n')}\n`;
    }
  }
  await writeOutput(output, chunks(), options.force ?? false);
}

async function describeIndex(file: string): Promise<Facts> {
  const index = await IndexFile.open(file, selectedIsa);
  index.verify();
  return { format: 'index', ...index.facts };
}

/** Decodes the whole input, which verifies it. */
async function describeInput(input: Input): Promise<Facts> {
  const [start, bytes] = await peek(input.bytes(true), STREAM_START_BYTES);
  if (isIndex(start)) return describeIndex(input.isStdin ? '/dev/stdin' : input.name);
  const stream = readStreamStart(start);
  let facts: Facts = {
    format: stream?.kind === 'postings' ? 'postings stream' : stream ? 'stream' : 'container',
  };
  let count = 0;
  if (stream?.kind === 'postings') {
    let lists = 0;
    for await (const { docs } of through<DecodedPostings>(bytes, createPostingsDecoder())) {
      lists++;
      count += docs.length;
    }
    facts = { ...facts, version: stream.version, lists };
  } else {
    const chunks = stream
      ? through<TypedValues>(bytes, createDecompressStream())
      : readContainer(bytes, (header) => (facts = { ...facts, ...header }));
    let type: ValueType | undefined;
    for await (const values of chunks) {
      type = VALUE_TYPES[typeNumberOf(values)];
      count += values.length;
    }
    if (stream)
      facts = {
        ...facts,
        version: stream.version,
        codec: stream.firstFrame()?.codec,
        type,
        delta: stream.firstFrame()?.delta,
        checksum: true,
      };
  }
  const bitsPerInteger = count > 0 ? Number(((8 * input.bytesRead) / count).toFixed(2)) : undefined;
  return { ...facts, count, byteLength: input.bytesRead, bitsPerInteger };
}

async function inspectFile(file: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const facts = await describeInput(new Input(file));
  const lines = Object.entries(facts).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}:`.padEnd(18) + String(value),
  );
  console.log(json ? JSON.stringify(facts) : lines.join('\n'));
}

function fileCommand(name: string, formatOf: string): Command {
  return new Command(name)
    .argument('[file]', 'the input (default: stdin)')
    .option('-o, --output <file>', 'the output (default: stdout)')
    .option('-f, --force', 'overwrite the output')
    .addOption(
      new Option('--format <format>', `of the ${formatOf}: decimal text, or raw little-endian integers`)
        .choices(['text', 'raw'])
        .default('text'),
    );
}

export const compressCommand: Command = fileCommand('compress', 'input')
  .description('compress integers into a stream')
  .addOption(new Option('--type <type>', 'of the integers').choices(VALUE_TYPES).default('uint32'))
  .option('--codec <name>', 'the codec (default: adaptive)')
  .option(
    '--delta',
    'store gaps, and refuse values that are out of order (default: store gaps where they are in order)',
  )
  .option('--no-delta', 'never store gaps')
  .option('--split', 'commas and spaces separate values, even where they could separate thousands')
  .action(compressFile);

export const decompressCommand: Command = fileCommand('decompress', 'output')
  .description('decompress a stream, or the output of compress()')
  .action(decompressFile);

export const inspectCommand: Command = new Command('inspect')
  .description('verify an index, a stream, or the output of compress(), and say what it holds')
  .argument('[file]', 'the input (default: stdin)')
  .option('--json', 'print JSON')
  .action(inspectFile);
