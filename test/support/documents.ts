import { IndexWriter, type Document, type IndexWriterOptions, type SearchOptions } from '../../lib';
import { ofWidth, seeded } from './lists';

/** Words w0, w1, … of which the low numbers are common. Short documents make many ties. */
export function makeDocuments(count: number, seed: number): Document[] {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, doc) => ({
    id: `d${doc}`,
    contents: Array.from(
      { length: ofWidth(random, random() % 7) },
      () => `w${ofWidth(random, random() % 10)}`,
    ).join(' '),
  }));
}

export async function writeIndex(file: string, documents: Document[], options?: IndexWriterOptions) {
  const writer = await IndexWriter.create(file, options);
  for (const document of documents) await writer.add(document);
  await writer.close();
  return file;
}

/** Scores every document by the formula, and sorts. */
export function bruteForce(documents: Document[]) {
  const words = documents.map(({ contents }) => contents.split(' ').filter(Boolean));
  const meanLength = words.flat().length / words.length;
  return (query: string[], { operator = 'or', k = 10, k1 = 1.2, b = 0.75 }: SearchOptions = {}) => {
    const lists = [...new Set(query)].map((term) => {
      const freqs = words.map((own) => own.filter((word) => word === term).length);
      const df = freqs.filter(Boolean).length;
      return { freqs, idf: Math.log(1 + (words.length - df + 0.5) / (df + 0.5)) };
    });
    const hits = documents.flatMap(({ id }, doc) => {
      const found = lists.filter(({ freqs }) => freqs[doc] > 0);
      if (found.length === 0 || (operator === 'and' && found.length < lists.length)) return [];
      const norm = k1 * (1 - b + (b * words[doc].length) / meanLength);
      const score = found.reduce((sum, { freqs, idf }) => sum + (idf * freqs[doc]) / (freqs[doc] + norm), 0);
      return [{ doc, id, score }];
    });
    return hits.sort((x, y) => y.score - x.score || x.doc - y.doc).slice(0, k);
  };
}
