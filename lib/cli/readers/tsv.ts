// Rows between tabs. Some programs quote a cell as in CSV, and it may then span lines. Others write quotes as they are,
// and one that opens a cell need never close. No parser of CSV reads both, so this one tells them apart.
import type { Source } from './source';

export interface Row {
  line: number;
  /** Trimmed, and without their quotes. */
  cells: string[];
  /** All that follows the first cell. */
  rest: string;
  /** The whole of it, as it was written. */
  raw: string;
}

// The last takes the rest of a line, which may have more than an array holds.
const MAX_CELLS = 1 << 14;
// A quote that is still open after this many lines, all like rows, opens no cell.
const MAX_SPANNED_ROWS = 10_000;

/** The first quote from `from` on that is not doubled, or -1. No pattern, which would run out of stack. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** Where the cell that this quote closes ends, or -1 if more than spaces follow it. */
function endAfterQuote(text: string, quote: number): number {
  let at = quote + 1;
  while (text[at] === ' ') at++;
  return at === text.length || text[at] === '\t' ? at : -1;
}

class RowReader {
  readonly #source: Source;
  /** Whether quotes may span lines, if that is known. */
  #quotes: boolean | undefined;
  readonly #wasTold: boolean;
  readonly #isHeader: (cells: string[]) => boolean;
  /** The lines of a row whose last cell is open. */
  #open: string[] = [];
  #openLine = 0;
  #openLooksLikeRows = true;
  #rows = 0;

  constructor(source: Source, quotes: boolean | undefined, isHeader: (cells: string[]) => boolean) {
    this.#source = source;
    this.#quotes = quotes;
    this.#wasTold = quotes !== undefined;
    this.#isHeader = isHeader;
  }

  take(text: string, line: number, out: Row[]): void {
    if (this.#open.length === 0) {
      this.#read(text, line, out, this.#quotes !== false);
      return;
    }
    this.#open.push(text);
    this.#openLooksLikeRows &&= text.includes('\t') || text.trim() === '';
    const quote = closingQuote(text, 0);
    if (quote >= 0 && endAfterQuote(text, quote) >= 0) this.#closeCell(line, out);
    else if (quote >= 0 || (this.#openLooksLikeRows && this.#open.length > MAX_SPANNED_ROWS))
      this.giveUp(out);
  }

  /** The open quote was only a quote. */
  giveUp(out: Row[]): void {
    if (this.#open.length === 0) return;
    if (this.#wasTold)
      throw this.#source.fault(
        this.#openLine,
        'a quoted cell is not closed; if quotes are just text here, pass --no-quotes',
      );
    this.#quotes = false;
    for (const [i, text] of this.#open.splice(0).entries()) this.#read(text, this.#openLine + i, out, false);
  }

  #closeCell(line: number, out: Row[]): void {
    if (this.#quotes === undefined && this.#openLooksLikeRows) {
      throw this.#source.fault(
        this.#openLine,
        `a quote opens here and closes on line ${line}, so these lines could be one row or several; pass --quotes for one, or --no-quotes`,
      );
    }
    this.#quotes = true;
    this.#read(this.#open.splice(0).join('\n'), this.#openLine, out, true);
  }

  #read(text: string, line: number, out: Row[], maySpan: boolean): void {
    const cells: string[] = [];
    const hasQuotes = text.includes('"') && !(this.#wasTold && !this.#quotes);
    let firstEnd = text.length;
    for (let at = 0, end; at <= text.length; at = end + 1) {
      const quote = hasQuotes && text[at] === '"' ? closingQuote(text, at + 1) : undefined;
      if (quote === -1 && maySpan && (cells.length > 0 || this.#quotes)) {
        [this.#open, this.#openLine, this.#openLooksLikeRows] = [[text], line, true];
        return;
      }
      end = quote !== undefined && quote >= 0 ? endAfterQuote(text, quote) : -1;
      if (end >= 0) {
        cells.push(text.slice(at + 1, quote).replaceAll('""', '"'));
      } else {
        end = cells.length < MAX_CELLS ? text.indexOf('\t', at) : -1;
        if (end < 0) end = text.length;
        cells.push(hasQuotes ? this.#unquoted(text.slice(at, end).trim()) : text.slice(at, end).trim());
      }
      if (cells.length === 1) firstEnd = end;
    }
    // The programs that write a header also quote.
    if (this.#rows++ < 10 && this.#isHeader(cells)) this.#quotes ??= true;
    out.push({ line, cells, rest: text.slice(firstEnd + 1), raw: text });
  }

  #unquoted(cell: string): string {
    if (cell.startsWith('"') && closingQuote(cell, 1) === cell.length - 1)
      return cell.slice(1, -1).replaceAll('""', '"');
    // A program that quotes would have quoted this cell.
    if (cell.includes('"') && !this.#wasTold) this.#quotes = false;
    return cell;
  }
}

/** `quotes` says whether they enclose cells, where the file is not to be asked. */
export function readTsvRows(
  source: Source,
  quotes: boolean | undefined,
  isHeader: (cells: string[]) => boolean,
): AsyncGenerator<Row[]> {
  const reader = new RowReader(source, quotes, isHeader);
  return source.byLine(reader.take.bind(reader), reader.giveUp.bind(reader));
}
