import { notByConstructor, notOneOf, requireOptions, unexpected } from '../base/arguments';
import type { CodecName } from '../codecs/names';
import { cpu, isaNumber, type Isa } from '../addon/cpu';
import { allocate } from '../addon/memory';
import { native } from '../addon/native';
import { withPause } from '../base/turns';
import { toPath, type Path } from '../files/path';
import { postingsEncoder } from '../postings/encode';
import { PostingList } from '../postings/list';
import { IndexFile, type IndexStats } from './index-file';
import { defaultTokenize, isStorable, requireTokenizer, toTerms, type Tokenizer } from './tokenize';

// In the order of native/search/query/search.hpp, after AND.
const ALGORITHMS = ['exhaustive', 'wand', 'maxscore', 'block-max'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export interface IndexOptions {
  /** The one that the writer had. */
  tokenize?: Tokenizer | undefined;
  /** Default: `cpu.selected`. */
  isa?: Isa | undefined;
}

export interface SearchOptions {
  /** Default: `'or'`. */
  operator?: 'and' | 'or' | undefined;
  /** Default: 10. */
  k?: number | undefined;
  /** How OR finds its hits, which are the same for all. Default: `'block-max'`. */
  algorithm?: Algorithm | undefined;
  /** Of BM25. Default: 1.2. */
  k1?: number | undefined;
  /** Of BM25. Default: 0.75. */
  b?: number | undefined;
}

export interface Hit {
  doc: number;
  id: string;
  score: number;
}

export interface TermCount {
  term: string;
  /** The documents that have it. */
  count: number;
}

const SEARCH_OPTIONS = ['operator', 'k', 'algorithm', 'k1', 'b'] as const;
const MAX_K1 = 1e6;
const fewNumbers = new Float64Array(2048);

function requireParameters(k1: number, b: number): void {
  if (typeof k1 !== 'number' || !(k1 >= 0 && k1 <= MAX_K1))
    throw unexpected('k1', `a number from 0 to ${MAX_K1}`, k1);
  if (typeof b !== 'number' || !(b >= 0 && b <= 1)) throw unexpected('b', 'a number from 0 to 1', b);
}

/**
 * An index file, mapped into memory.
 *
 * @example
 * const index = await Index.open('pets.lpx');
 * index.search('cat dog').map((hit) => hit.id); // => ['b', 'a']
 * index.close();
 */
export class Index implements Disposable, AsyncDisposable {
  readonly documentCount: number;
  readonly termCount: number;
  readonly codec: CodecName;
  readonly #file: IndexFile;
  readonly #tokenize: Tokenizer;

  private constructor(file: IndexFile, tokenize: Tokenizer) {
    if (!(file instanceof IndexFile)) throw notByConstructor('Index.open(path)');
    this.documentCount = file.stats.documents;
    this.termCount = file.stats.terms;
    this.codec = file.stats.codec;
    this.#file = file;
    this.#tokenize = tokenize;
  }

  /** Reads only the footer. The rest is verified a part at a time, when it is first used. */
  static open(path: Path, options: IndexOptions = {}): Promise<Index> {
    return withPause(async () => {
      requireOptions(options, ['tokenize', 'isa']);
      const { tokenize = defaultTokenize, isa = cpu.selected } = options;
      requireTokenizer(tokenize);
      return new Index(await IndexFile.open(toPath(path, 'path'), isaNumber(isa)), tokenize);
    });
  }

  /**
   * The best `k` documents by BM25, best first. A string is tokenized; an array is taken as terms.
   *
   * @example
   * const index = await Index.open('pets.lpx');
   * index.search('cat dog', { operator: 'and', k: 5 }).length; // => 1
   */
  search(query: string | readonly string[], options: SearchOptions = {}): Hit[] {
    requireOptions(options, SEARCH_OPTIONS);
    const { operator = 'or', k = 10, algorithm = 'block-max', k1 = 1.2, b = 0.75 } = options;
    if (!['and', 'or'].includes(operator)) throw notOneOf('operator', ['and', 'or'], operator);
    if (!ALGORITHMS.includes(algorithm)) throw notOneOf('algorithm', ALGORITHMS, algorithm);
    if (!(Number.isInteger(k) || k === Infinity) || k < 0) throw unexpected('k', 'a non-negative integer', k);
    requireParameters(k1, b);
    const given =
      typeof query === 'string'
        ? toTerms(this.#tokenize(query), 'the result of tokenize')
        : toTerms(query, 'query', 'a string or an array of strings');
    // A term that cannot be stored is in no document.
    const terms =
      operator === 'and' && !given.every(isStorable) ? [] : [...new Set(given.filter(isStorable))];

    const most = Math.min(k, this.documentCount);
    const numbers = 2 * most <= fewNumbers.length ? fewNumbers : allocate(Float64Array, 2 * most);
    const ids = native.searchIndex(
      this.#file.handle,
      terms,
      operator === 'and' ? 0 : 1 + ALGORITHMS.indexOf(algorithm),
      most,
      k1,
      b,
      numbers,
    );
    const hits: Hit[] = [];
    for (let i = 0; i < ids.length; i++)
      hits.push({ doc: numbers[2 * i], id: ids[i], score: numbers[2 * i + 1] });
    return hits;
  }

  /**
   * A copy of the term's ids and frequencies, which outlives `close`. The term is not tokenized.
   *
   * @example
   * const index = await Index.open('pets.lpx');
   * index.postings('cat').decode().docs; // => Uint32Array.of(0, 1)
   */
  postings(term: string): PostingList | undefined {
    if (typeof term !== 'string') throw unexpected('term', 'a string', term);
    const entry = this.#file.find(term);
    const encode = postingsEncoder({ codec: this.codec }, { pooled: false });
    return entry && new PostingList(encode(this.#file.listOf(entry)));
  }

  /**
   * The terms that start with `prefix`, in the order of their UTF-8 bytes, each with its number of documents.
   *
   * @example
   * const index = await Index.open('pets.lpx');
   * [...index.terms('ca')]; // => [{ term: 'cat', count: 2 }]
   */
  terms(prefix = ''): Iterable<TermCount> {
    if (typeof prefix !== 'string') throw unexpected('prefix', 'a string', prefix);
    const file = this.#file;
    const first = file.seek(prefix);
    return {
      *[Symbol.iterator](): Generator<TermCount> {
        for (const { term, count } of file.terms(first)) {
          if (!term.startsWith(prefix)) return;
          yield { term, count };
        }
      },
    };
  }

  /**
   * The id that the document with this number was added under.
   *
   * @example
   * const index = await Index.open('pets.lpx');
   * index.idOf(1); // => 'b'
   */
  idOf(doc: number): string {
    if (!Number.isInteger(doc) || doc < 0 || doc >= this.documentCount)
      throw unexpected('doc', `the number of a document, below ${this.documentCount}`, doc);
    return this.#file.documentAt(doc).id;
  }

  /** Checks every checksum, and decodes every list and id. Damage is an error. */
  verify(): void {
    this.#file.verify();
  }

  /** What the file holds, and where its bytes go. */
  stats(): IndexStats {
    return { ...this.#file.stats };
  }

  /** Unmaps the file. Any later search is an error. */
  close(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    this.close();
    return Promise.resolve();
  }
}
