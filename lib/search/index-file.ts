import type { IndexFacts, IndexHandle } from '../../binding';
import type { CodecName } from '../codecs/names';
import { allocate } from '../addon/memory';
import { native } from '../addon/native';
import { codecNameOf } from '../codecs/settings';
import { requirePath, withOpenFile } from './builder';

export interface TermList {
  term: string;
  docs: Uint32Array;
  freqs: Uint32Array;
}

const field = new Uint32Array(1);

/** The native reader: what an index holds, for searching, exporting and inspecting it. */
export class IndexFile {
  readonly handle: IndexHandle;
  readonly facts: Omit<IndexFacts, 'codec'> & { codec: CodecName };

  private constructor(handle: IndexHandle) {
    const facts = native.describeIndex(handle);
    this.handle = handle;
    this.facts = { ...facts, codec: codecNameOf(facts.codec) };
  }

  static async open(path: string, isa: number): Promise<IndexFile> {
    requirePath(path, 'path');
    return withOpenFile(path, (fd) => new IndexFile(native.openIndex(isa, fd, path)));
  }

  listAt(ordinal: number): TermList {
    const term = native.termAt(this.handle, ordinal, field);
    const [docs, freqs] = [allocate(Uint32Array, field[0]), allocate(Uint32Array, field[0])];
    native.readList(this.handle, ordinal, docs, freqs);
    return { term, docs, freqs };
  }

  *lists(): Generator<TermList> {
    for (let ordinal = 0; ordinal < this.facts.terms; ordinal++) yield this.listAt(ordinal);
  }

  *documents(): Generator<{ doc: number; id: string; length: number }> {
    for (let doc = 0; doc < this.facts.documents; doc++)
      yield { doc, id: native.documentAt(this.handle, doc, field), length: field[0] };
  }

  verify(): void {
    native.verifyIndex(this.handle);
  }

  close(): void {
    native.closeIndex(this.handle);
  }
}
