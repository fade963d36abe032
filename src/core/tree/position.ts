/** Document order. */

import {
  DOCUMENT_POSITION_CONTAINED_BY,
  DOCUMENT_POSITION_CONTAINS,
  DOCUMENT_POSITION_DISCONNECTED,
  DOCUMENT_POSITION_FOLLOWING,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC,
  DOCUMENT_POSITION_PRECEDING,
} from '../node/constants.js';
import type { Path, TreeNode } from '../node/types.js';
import { ancestry } from '../util/walk.js';
import { type Cursor, indexOfStep, toCursor } from './cursor.js';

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

/** Where one tree stands as seen from another. */
export function compareRoots(from: object, to: object): number {
  const order = direction(orderOf(from) - orderOf(to));
  return DOCUMENT_POSITION_DISCONNECTED | DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC | order;
}

/** Where the end of one ancestry stands as seen from the end of another in the same tree. */
export function compareAncestries<Place extends { readonly index: number }>(
  from: readonly Place[],
  to: readonly Place[],
  nodeOf: (place: Place) => TreeNode,
): number {
  for (let depth = 1; depth < from.length && depth < to.length; depth++) {
    if (from[depth] === to[depth]) continue;
    const fromRank = RANKS[nodeOf(from[depth]).nodeType] ?? 0;
    const toRank = RANKS[nodeOf(to[depth]).nodeType] ?? 0;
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
  const [from, to] = [ancestry(toCursor(place)), ancestry(toCursor(other))];
  if (from[0].node !== to[0].node) return compareRoots(from[0].node, to[0].node);
  return compareAncestries(from, to, ({ node }) => node);
}

export function inDocumentOrder(a: Path, b: Path): number {
  const rank = (step: Path[number]): number =>
    typeof step === 'number' ? step : step === 'content' ? -1 : indexOfStep(step) - 2 ** 32;
  const depth = a.findIndex((step, i) => step !== b[i]);
  return depth < 0 || depth >= b.length ? a.length - b.length : rank(a[depth]) - rank(b[depth]);
}
