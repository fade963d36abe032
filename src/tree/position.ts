/** Document order. */
import {
  DOCUMENT_POSITION_CONTAINED_BY,
  DOCUMENT_POSITION_CONTAINS,
  DOCUMENT_POSITION_DISCONNECTED,
  DOCUMENT_POSITION_FOLLOWING,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC,
  DOCUMENT_POSITION_PRECEDING,
} from '../node/constants.js';
import { type Cursor, toCursor } from './cursor.js';

/** A place and its ancestors, the root first. */
export function ancestry(place: Cursor): Cursor[] {
  const chain: Cursor[] = [];
  for (let at: Cursor | null = place; at; at = at.parent) chain.push(at);
  return chain.reverse();
}

// Separate trees have no order of their own, so they take the one in which they were first compared.
const rootOrder = new WeakMap<object, number>();
let rootCount = 0;

function orderOf(root: object): number {
  if (!rootOrder.has(root)) rootOrder.set(root, rootCount++);
  return rootOrder.get(root) as number;
}

/** Attributes, entities and notations come before a template's content, and that before children. */
const RANKS: Readonly<Record<number, number | undefined>> = { 2: -4, 6: -3, 12: -2, 11: -1 };

const direction = (difference: number): number =>
  difference < 0 ? DOCUMENT_POSITION_FOLLOWING : DOCUMENT_POSITION_PRECEDING;

/** Where the end of one ancestry stands as seen from the end of another. `identify` tells roots apart. */
export function compareAncestries(from: Cursor[], to: Cursor[], identify: (root: Cursor) => object): number {
  const [fromRoot, toRoot] = [identify(from[0]), identify(to[0])];
  if (fromRoot !== toRoot) {
    const order = direction(orderOf(fromRoot) - orderOf(toRoot));
    return DOCUMENT_POSITION_DISCONNECTED | DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC | order;
  }
  for (let depth = 1; depth < from.length && depth < to.length; depth++) {
    if (from[depth] === to[depth]) continue;
    const fromRank = RANKS[from[depth].node.nodeType] ?? 0;
    const toRank = RANKS[to[depth].node.nodeType] ?? 0;
    if (fromRank !== toRank) return direction(fromRank - toRank);
    const distance = from[depth].index - to[depth].index;
    if (distance !== 0) {
      return direction(distance) | (fromRank < 0 ? DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC : 0);
    }
  }
  if (from.length === to.length) return 0;
  return from.length < to.length
    ? DOCUMENT_POSITION_CONTAINED_BY | DOCUMENT_POSITION_FOLLOWING
    : DOCUMENT_POSITION_CONTAINS | DOCUMENT_POSITION_PRECEDING;
}

/** Where `other` stands as seen from `place`, in the DOM's bits. Cursors with one root value share a tree. */
export function compareDocumentPosition(place: Cursor, other: Cursor): number {
  return compareAncestries(ancestry(toCursor(place)), ancestry(toCursor(other)), (root) => root.node);
}
