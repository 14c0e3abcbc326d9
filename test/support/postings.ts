import fc from 'fast-check';
import { ofWidth, seeded } from './lists';

export function makePostings(length: number, gapWidth: number, parts: number, seed: number) {
  const random = seeded(seed);
  let id = -1;
  const docs = Uint32Array.from({ length }, () => (id += 1 + ofWidth(random, random() % (gapWidth + 1))));
  const freqs = docs.map(() => (random() % 9 === 0 ? random() % 6 : 1));
  let position = 0;
  const positions = Uint32Array.from(
    { length: freqs.reduce((sum, freq) => sum + freq, 0) },
    () => (position = (position + (random() % 50)) % 999),
  );
  return { docs, ...(parts > 1 && { freqs }), ...(parts > 2 && { positions }) };
}

export const postings = (maxLength: number) =>
  fc
    .tuple(fc.nat(maxLength), fc.nat(16), fc.integer({ min: 1, max: 3 }), fc.nat())
    .map((recipe) => makePostings(...recipe));
