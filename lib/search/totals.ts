/** Of the whole collection that an imported index was cut from. BM25 uses these in place of the index's own. */
export interface Totals {
  documents: number;
  lists: number;
  /** The sum of the documents' lengths. */
  length: number;
  meanLength: number;
}

interface Counted {
  totals: Totals | undefined;
  stats: { documents: number; terms: number; totalLength: number };
}

export function ownTotals({ documents, terms, totalLength }: Counted['stats']): Totals {
  return { documents, lists: terms, length: totalLength, meanLength: totalLength / Math.max(documents, 1) };
}

/**
 * The totals of files that are merged, or searched as one. Nothing if none has any. `kept` is the number and the total
 * length of their documents that stay.
 */
export function totalsOf(
  files: readonly Counted[],
  kept?: readonly [documents: number, length: number],
): Totals | undefined {
  if (files.every(({ totals }) => !totals)) return undefined;
  const all = files.map(({ totals, stats }) => totals ?? ownTotals(stats));
  const sum = (of: (totals: Totals, file: Counted) => number): number =>
    all.reduce((total, own, i) => total + of(own, files[i]), 0);
  const lostDocuments = kept ? sum((_, { stats }) => stats.documents) - kept[0] : 0;
  const lostLength = kept ? sum((_, { stats }) => stats.totalLength) - kept[1] : 0;
  if (all.length === 1 && lostDocuments === 0) return all[0];
  const documents = sum((own) => own.documents) - lostDocuments;
  return {
    documents,
    lists: all.reduce((most, { lists }) => Math.max(most, lists), 0),
    length: Math.max(0, sum((own) => own.length) - lostLength),
    meanLength:
      Math.max(0, sum((own) => own.meanLength * own.documents) - lostLength) / Math.max(documents, 1),
  };
}
