import type { IndexFacts, IndexHandle } from '../../binding';
import { allocate } from '../addon/memory';
import { native } from '../addon/native';
import type { CodecName } from '../codecs/names';
import { codecNameOf } from '../codecs/settings';
import { withOpenFile } from '../files/read';

export interface IndexStats extends Omit<IndexFacts, 'codec'> {
  codec: CodecName;
}

export interface TermEntry {
  term: string;
  /** The documents that have it. */
  count: number;
  /** Its place in the dictionary. */
  ordinal: number;
}

// A walk may stop after one term or go through millions, so its batches start small and grow.
const MAX_BATCH = 1024;
const field = new Uint32Array(1);

/** The native reader: what an index holds, for searching, exporting and inspecting it. */
export class IndexFile {
  readonly handle: IndexHandle;
  readonly stats: IndexStats;

  private constructor(handle: IndexHandle) {
    const facts = native.describeIndex(handle);
    this.handle = handle;
    this.stats = { ...facts, codec: codecNameOf(facts.codec) };
  }

  static open(file: string, isa: number): Promise<IndexFile> {
    return withOpenFile(file, (fd) => new IndexFile(native.openIndex(isa, fd, file)));
  }

  /** The ordinal of the first term that does not sort before this one. */
  seek(term: string): number {
    return native.seekTerm(this.handle, term);
  }

  *terms(ordinal = 0): Generator<TermEntry> {
    for (let batch = 1; ordinal < this.stats.terms; batch = Math.min(4 * batch, MAX_BATCH)) {
      const counts = new Uint32Array(batch);
      const terms = native.readTerms(this.handle, ordinal, counts);
      for (let i = 0; i < terms.length; i++) yield { term: terms[i], count: counts[i], ordinal: ordinal++ };
    }
  }

  find(term: string): TermEntry | undefined {
    const entry = this.terms(this.seek(term)).next().value as TermEntry | undefined;
    return entry?.term === term ? entry : undefined;
  }

  listOf({ ordinal, count }: TermEntry): { docs: Uint32Array; freqs: Uint32Array } {
    const [docs, freqs] = [allocate(Uint32Array, count), allocate(Uint32Array, count)];
    native.readList(this.handle, ordinal, docs, freqs);
    return { docs, freqs };
  }

  documentAt(doc: number): { id: string; length: number } {
    return { id: native.documentAt(this.handle, doc, field), length: field[0] };
  }

  verify(): void {
    native.verifyIndex(this.handle);
  }

  close(): void {
    native.closeIndex(this.handle);
  }
}
