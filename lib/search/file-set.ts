import { allocate } from '../addon/memory';
import { compareBytes } from '../base/bytes';
import { utf8Of } from '../base/platform';
import type { IndexFile, IndexStats, TermEntry } from './index-file';

export interface TermCount {
  term: string;
  /** The documents that have it. */
  count: number;
}

const SUMMED = [
  'documents',
  'postings',
  'totalLength',
  'byteLength',
  'listBytes',
  'dictionaryBytes',
  'lengthBytes',
  'idBytes',
  'positionBytes',
  'checksumBytes',
] as const;

const byUtf8 = (a: string, b: string): number => compareBytes(utf8Of(a), utf8Of(b));

/** What one or more files hold, as if they had been merged. */
export class FileSet {
  readonly documents: number = 0;
  readonly totalLength: number = 0;
  readonly #files: readonly IndexFile[];
  /** The number of each one's first document. */
  readonly #bases: number[] = [];
  #termCount: number | undefined;

  constructor(files: readonly IndexFile[]) {
    this.#files = files;
    for (const { stats } of files) {
      this.#bases.push(this.documents);
      this.documents += stats.documents;
      this.totalLength += stats.totalLength;
    }
    if (files.length === 1) this.#termCount = files[0].stats.terms;
  }

  /** Of several files, this walks through all their terms, once. */
  get termCount(): number {
    if (this.#termCount !== undefined) return this.#termCount;
    let count = 0;
    for (const terms = this.terms('')[Symbol.iterator](); !terms.next().done;) count++;
    return (this.#termCount = count);
  }

  stats(): IndexStats {
    const total = { ...this.#files[0].stats, terms: this.termCount };
    for (const { stats } of this.#files.slice(1)) {
      for (const key of SUMMED) total[key] += stats[key];
      total.version = Math.min(total.version, stats.version);
      total.positions &&= stats.positions;
    }
    return total;
  }

  terms(prefix: string): Iterable<TermCount> {
    const files = this.#files;
    const firsts = files.map((file) => file.seek(prefix));
    const nextOf = (walk: Iterator<TermEntry>): TermEntry | undefined => {
      const entry = walk.next().value as TermEntry | undefined;
      return entry?.term.startsWith(prefix) ? entry : undefined;
    };
    return {
      *[Symbol.iterator](): Generator<TermCount> {
        const walks = files.map((file, i) => file.terms(firsts[i]));
        for (const heads = walks.map(nextOf); ;) {
          let term: string | undefined;
          for (const head of heads)
            if (head && (term === undefined || (head.term !== term && byUtf8(head.term, term) < 0)))
              term = head.term;
          if (term === undefined) return;
          let count = 0;
          for (const [i, head] of heads.entries()) {
            if (head?.term !== term) continue;
            count += head.count;
            heads[i] = nextOf(walks[i]);
          }
          yield { term, count };
        }
      },
    };
  }

  listOf(term: string): { docs: Uint32Array; freqs: Uint32Array } | undefined {
    const entries = this.#files.map((file) => file.find(term));
    const count = entries.reduce((sum, entry) => sum + (entry?.count ?? 0), 0);
    if (count === 0) return undefined;
    const [docs, freqs] = [allocate(Uint32Array, count), allocate(Uint32Array, count)];
    let at = 0;
    for (const [i, entry] of entries.entries()) {
      if (!entry) continue;
      const [end, base] = [at + entry.count, this.#bases[i]];
      this.#files[i].readList(entry, docs.subarray(at, end), freqs.subarray(at, end));
      for (; at < end; at++) docs[at] += base;
    }
    return { docs, freqs };
  }

  idOf(doc: number): string {
    const file = this.#bases.findLastIndex((base) => base <= doc);
    return this.#files[file].documentAt(doc - this.#bases[file], this.#bases[file]).id;
  }

  verify(): void {
    for (const file of this.#files) file.verify();
  }

  close(): void {
    for (const file of this.#files) file.close();
  }
}
