// From a query to the program that C++ runs: its nodes in prefix order, as numbers, and their words.
import { requireOptions, unexpected } from '../../base/arguments';
import { LanepackError } from '../../base/error';
import { isStorable, toTerms } from '../analysis/terms';

/** Beside `must` or `filter`, `should` only adds score. Without them, a document has to match one `should`. */
export interface BooleanQuery {
  must?: readonly Query[] | undefined;
  should?: readonly Query[] | undefined;
  not?: readonly Query[] | undefined;
  /** As `must`, but it does not score. */
  filter?: readonly Query[] | undefined;
  boost?: number | undefined;
}

/** A string is analysed, and an array is terms as they are stored. In both, a repeat counts once. */
export type Query =
  | string
  | readonly string[]
  | { term: string; boost?: number | undefined }
  | { phrase: string; boost?: number | undefined }
  | { prefix: string; boost?: number | undefined }
  | { tag: string }
  | BooleanQuery;

/** What a query needs to know of its index. */
export interface Vocabulary {
  /** `places` takes the position of each. */
  termsOf(text: string, places?: number[]): string[];
  foldPrefix(prefix: string): string;
  requirePositions(): void;
}

const MAX_DEPTH = 32;
const MAX_CLAUSES = 1024;
const MAX_BOOST = 1e30;

// In the order of native/search/query/query.hpp and scorer.hpp.
const KIND = { term: 0, tag: 1, prefix: 2, phrase: 3, group: 4 } as const;
const ROLE = { must: 0, should: 1, filter: 2, not: 3 } as const;
const ROLES = ['must', 'should', 'filter', 'not'] as const;
const LEAVES = ['term', 'phrase', 'prefix', 'tag'] as const;
const NODE_SIZE = 4;
const CHILDREN = 2;

type Fields = Partial<Record<(typeof LEAVES)[number] | (typeof ROLES)[number] | 'boost', unknown>>;

function distinct(terms: string[]): string[] {
  const FEW = 8;
  return terms.length <= FEW && terms.every((term, i) => terms.indexOf(term) === i)
    ? terms
    : [...new Set(terms)];
}

function countsOf(terms: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

export class Program {
  /** For each node: its kind, its role, its number of children or its place in a phrase, and its boost. */
  readonly nodes: number[] = [];
  /** Each ends in a NUL. */
  words = '';
  readonly #vocabulary: Vocabulary;
  readonly #roleOfWords: number;
  readonly #repeats: boolean;
  #clauses = 0;

  constructor(query: Query, vocabulary: Vocabulary, operator: 'and' | 'or', repeats: boolean) {
    this.#vocabulary = vocabulary;
    this.#roleOfWords = operator === 'and' ? ROLE.must : ROLE.should;
    this.#repeats = repeats;
    if (!this.#add(query, ROLE.must, 1, 0)) this.#addNothing(ROLE.must);
  }

  get nodeCount(): number {
    return this.nodes.length / NODE_SIZE;
  }

  /** Text that has no terms is left out, so that a required stop word does not rule out everything. */
  #add(query: unknown, role: number, boost: number, depth: number): boolean {
    if (typeof query === 'string') {
      const terms = this.#vocabulary.termsOf(query);
      if (terms.length > 0) this.#addTerms(terms, role, boost);
      return terms.length > 0;
    }
    if (
      Array.isArray(query) ||
      Object.prototype.toString.call(query) !== '[object Object]' ||
      Symbol.iterator in (query as object)
    ) {
      this.#addTerms(
        toTerms(query, 'query', 'a string or an array of strings, or a query object'),
        role,
        boost,
      );
      return true;
    }
    const fields = query as Fields;
    const leaf = LEAVES.find((key) => fields[key] !== undefined);
    requireOptions(
      fields,
      leaf === 'tag' ? [leaf] : leaf ? [leaf, 'boost'] : [...ROLES, ...LEAVES, 'boost'],
      'a query',
    );
    const { boost: own = 1 } = fields;
    if (typeof own !== 'number' || !(own >= 0 && own * boost <= MAX_BOOST))
      throw unexpected('boost', `a number from 0 to ${MAX_BOOST}, with the boosts around it`, own);
    if (!leaf) return this.#addGroup(fields, role, own * boost, depth + 1);

    const text = fields[leaf];
    if (typeof text !== 'string') throw unexpected(leaf, 'a string', text);
    if (leaf === 'phrase') return this.#addPhrase(text, role, own * boost);
    // C++ writes the mark of a tag over its first byte.
    const word = leaf === 'prefix' ? this.#vocabulary.foldPrefix(text) : leaf === 'tag' ? ` ${text}` : text;
    this.#addWord(KIND[leaf], role, own * boost, word);
    return true;
  }

  #addGroup(fields: Fields, role: number, boost: number, depth: number): boolean {
    if (depth > MAX_DEPTH)
      throw new LanepackError('ERR_LIMIT', `a query may be nested ${MAX_DEPTH} deep, but this is deeper`);
    const [start, before] = [this.nodes.length, this.#clauses];
    this.nodes.push(KIND.group, role, 0, boost);
    for (const key of ROLES) {
      const { [key]: clauses = [] } = fields;
      if (!Array.isArray(clauses)) throw unexpected(key, 'an array of queries', clauses);
      this.#count(clauses.length);
      for (const clause of clauses)
        if (this.#add(clause, ROLE[key], boost, depth)) this.nodes[start + CHILDREN]++;
    }
    if (this.nodes[start + CHILDREN] > 0 || this.#clauses === before) return true;
    this.nodes.length = start;
    return false;
  }

  #addPhrase(text: string, role: number, boost: number): boolean {
    const places: number[] = [];
    const terms = this.#vocabulary.termsOf(text, places);
    if (terms.length === 0) return false;
    if (terms.length > 1) {
      this.#count(terms.length);
      this.#vocabulary.requirePositions();
    }
    if (terms.length === 1 || !terms.every(isStorable)) {
      this.#addWord(KIND.term, role, boost, terms.join('\0'));
    } else {
      this.nodes.push(KIND.phrase, role, terms.length, boost);
      for (const [i, term] of terms.entries()) this.#addWord(KIND.term, ROLE.must, boost, term, places[i]);
    }
    return true;
  }

  #addTerms(given: string[], role: number, boost: number): void {
    const terms = distinct(given);
    const counts = this.#repeats ? countsOf(given) : undefined;
    if (terms.length !== 1) this.nodes.push(KIND.group, role, terms.length, boost);
    for (const term of terms)
      this.#addWord(
        KIND.term,
        terms.length === 1 ? role : this.#roleOfWords,
        boost * (counts?.get(term) ?? 1),
        term,
      );
  }

  /** What cannot be stored is in no document. */
  #addWord(kind: number, role: number, boost: number, word: string, place = 0): void {
    if (isStorable(word)) {
      this.nodes.push(kind, role, place, boost);
      this.words += `${word}\0`;
    } else {
      this.#addNothing(role);
    }
  }

  #addNothing(role: number): void {
    this.nodes.push(KIND.group, role, 0, 0);
  }

  #count(clauses: number): void {
    if ((this.#clauses += clauses) > MAX_CLAUSES)
      throw new LanepackError(
        'ERR_LIMIT',
        `a query may have ${MAX_CLAUSES} clauses, with the words of its phrases, but this has more`,
      );
  }
}
