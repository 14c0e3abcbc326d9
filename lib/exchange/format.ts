import { notOneOf } from '../base/arguments';
import { LanepackError } from '../base/error';

const FORMATS = ['ciff', 'pisa'] as const;

/** The Common Index File Format, or a PISA collection. */
export type ExchangeFormat = (typeof FORMATS)[number];

/** `file` is missing for a stream, which can only be CIFF. */
export function formatOf(
  file: string | undefined,
  format: ExchangeFormat | undefined,
  pisaEnding: RegExp,
): ExchangeFormat {
  if (format !== undefined) {
    const choices: readonly ExchangeFormat[] = file === undefined ? ['ciff'] : FORMATS;
    if (choices.includes(format)) return format;
    throw notOneOf(file === undefined ? 'the format of a stream' : 'format', choices, format);
  }
  if (file === undefined || /\.ciff(\.gz)?$/i.test(file)) return 'ciff';
  if (pisaEnding.test(file)) return 'pisa';
  throw new LanepackError(
    'ERR_INVALID_ARGUMENT',
    `the name of ${file} does not tell its format; end it in .ciff, .ciff.gz or .docs, or give the format option`,
  );
}
