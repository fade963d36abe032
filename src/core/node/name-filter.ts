/**
 * A Bloom filter of the element names in a subtree, in one number, so that a search can pass the subtree by.
 *
 * Each name has two bits, and a record's filter has those of all the elements below it. If one of a name's bits is
 * missing, no such element is there. The filter is kept in the seal. A record never changes, so it stays right.
 */

import { ELEMENT_NODE, ENTITY_REFERENCE_NODE } from './constants.js';
import { readNameFilter, writeNameFilter } from './seal.js';
import type { ContainerNode } from './types.js';

const BITS = 29;
/** Set in every filter, so that 0 can mean that there is none yet. */
export const KNOWN = 1 << BITS;

/** Case and prefix don't count, since a selector may ignore either. */
export function nameBits(name: string): number {
  let hash = 0;
  for (let i = name.lastIndexOf(':') + 1; i < name.length; i++)
    hash = Math.imul(hash ^ (name.charCodeAt(i) | 0x20), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 8;
  return (1 << (hash % BITS)) | (1 << (((hash / BITS) | 0) % BITS));
}

/** `computeBottomUp`, written out: a first search runs this on every element, and one pass over the children does here. */
function nameFilterOf(root: ContainerNode): number {
  const known = readNameFilter(root);
  if (known !== 0) return known;
  const pending: ContainerNode[] = [root];
  for (let node = pending.at(-1); node; node = pending.at(-1)) {
    const waiting = pending.length;
    const { childNodes } = node;
    let names = KNOWN;
    for (let i = 0; i < childNodes.length; i++) {
      const child = childNodes[i];
      if (child.nodeType !== ELEMENT_NODE && child.nodeType !== ENTITY_REFERENCE_NODE) continue;
      const inner = readNameFilter(child);
      if (inner === 0) pending.push(child);
      names |= child.nodeType === ELEMENT_NODE ? inner | nameBits(child.localName) : inner;
    }
    if (pending.length === waiting) writeNameFilter(pending.pop() as ContainerNode, names);
  }
  return readNameFilter(root);
}

/** Whether an element below a node may have one of some names, given as their bits. Without names, any will do. */
export function mayHold(node: ContainerNode, wanted: readonly number[] | undefined): boolean {
  const filter = nameFilterOf(node);
  if (!wanted) return filter !== KNOWN;
  for (let i = 0; i < wanted.length; i++) if ((filter & wanted[i]) === wanted[i]) return true;
  return false;
}
