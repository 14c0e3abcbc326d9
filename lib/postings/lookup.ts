// Single ids of a posting list. The block that was decoded last is kept, since lookups often come in order. All lists
// share that one buffer, so a list costs no memory for having been asked.
import { allocate } from '../addon/memory';
import { unexpected } from '../base/arguments';
import { MAX_ID, type Blocks } from './blocks';

const NO_LIST = -1;

let ids: Uint32Array = new Uint32Array(0);
let heldList = NO_LIST;
/** The rank of the first id that is held. */
let heldStart = 0;
let heldLength = 0;

function load(blocks: Blocks, from: number, id: number): void {
  heldList = NO_LIST;
  if (ids.length < blocks.blockSize) ids = allocate(Uint32Array, blocks.blockSize);
  heldStart = blocks.seek(from, id, ids) * blocks.blockSize;
  heldLength = Math.min(blocks.blockSize, blocks.length - heldStart);
  heldList = blocks.serial;
}

function holdsPlaceOf(blocks: Blocks, id: number): boolean {
  return (
    heldList === blocks.serial &&
    (heldStart === 0 || id >= ids[0]) &&
    (heldStart + heldLength === blocks.length || id <= ids[heldLength - 1])
  );
}

export function rankOf(blocks: Blocks, id: number): number {
  if (typeof id !== 'number' || Number.isNaN(id)) throw unexpected('id', 'a number', id);
  if (blocks.length === 0) return 0;
  if (!holdsPlaceOf(blocks, id)) load(blocks, 0, Math.min(MAX_ID, Math.max(0, Math.ceil(id))));
  // Bisects without a branch, which would be mispredicted half the time.
  const held = ids;
  let low = 0;
  for (let length = heldLength; length > 1; length -= length >> 1)
    low += (length >> 1) & -Number(held[low + (length >> 1) - 1] < id);
  return heldStart + low + Number(held[low] < id);
}

export function hasId(blocks: Blocks, id: number): boolean {
  const rank = rankOf(blocks, id);
  return rank < blocks.length && ids[rank - heldStart] === id;
}

export function idAt(blocks: Blocks, index: number): number | undefined {
  if (!Number.isInteger(index)) throw unexpected('index', 'an integer', index);
  const rank = index < 0 ? blocks.length + index : index;
  if (rank < 0 || rank >= blocks.length) return undefined;
  if (heldList !== blocks.serial || rank < heldStart || rank >= heldStart + heldLength)
    load(blocks, Math.floor(rank / blocks.blockSize), 0);
  return ids[rank - heldStart];
}
