// Text with no named column is one list, and a separator at the end of a line is harmless. But where lines make a table,
// an empty cell would move every later value.

interface Extremes {
  fewest: number;
  fewestLine: number;
  most: number;
}

const TABLE_WIDTH_LIMIT = 4096;

export class MissingCells {
  /** For each number of cells, how many values the lines with that many have had. */
  readonly #byWidth = new Map<number, Extremes>();
  /** The names of the header, once a line has had as many values. */
  #headerNames = 0;
  #isTable = false;

  heading(text: string): void {
    const cells = text.split(/[,;\t]/);
    this.#headerNames = cells.filter((cell) => !/^["'\s]*$/.test(cell)).length;
    this.#byWidth.clear();
    this.#byWidth.set(cells.length, { fewest: Infinity, fewestLine: 0, most: this.#headerNames });
  }

  /** Takes a whole line that has some values. Returns the number of a line that lacks one, if that is now known. */
  line(text: string, values: number, line: number): number | undefined {
    this.#isTable ||= values === this.#headerNames;
    if (this.#isTable && values < this.#headerNames) return line;
    if (!/[,;\t]/.test(text)) return undefined;
    const width = text.split(/[,;]/.test(text) ? /[,;]/ : '\t').length;
    if (values > width || width > TABLE_WIDTH_LIMIT) return undefined;
    const seen = this.#byWidth.get(width) ?? { fewest: Infinity, fewestLine: 0, most: 0 };
    this.#byWidth.set(width, seen);
    if (values < seen.fewest) [seen.fewest, seen.fewestLine] = [values, line];
    seen.most = Math.max(seen.most, values);
    return seen.fewest < seen.most ? seen.fewestLine : undefined;
  }
}
