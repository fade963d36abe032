/**
 * Wraps and unwraps: elements that were put around siblings, or taken from around them. One is the other read
 * backwards, so this file speaks of a *bare* list of siblings and a *wrapped* one, whichever of them is the older.
 *
 * The two lists are walked side by side, without their texts. From `<a/><a/><a/>` to `<a/><g><a/><a/></g>`, the second
 * `a` meets `g`, which begins with its counterpart. So `g` gives way to its children, and the walk goes on. It counts
 * only if both lists end together. That keeps an insertion, a removal or a swap from being taken for a wrap, and says
 * which of several equal siblings were wrapped.
 */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { nodeNameOf } from '../../core/tree/read.js';
import { preorder } from '../../core/util/walk.js';
import type { ChildHunk } from './match-node.js';
import { childHunks, MAX_WRAPPING, type MatchNode } from './match-node.js';
import { shallowHash } from './similarity.js';

export const hasSameName = (a: TreeNode, b: TreeNode): boolean => nodeNameOf(a) === nodeNameOf(b);

/** Whether two nodes have one name and the same attributes, however these are spelled. */
export function hasSameTag(a: TreeNode, b: TreeNode): boolean {
  if (!hasSameName(a, b)) return false;
  if (a.nodeType !== ELEMENT_NODE || b.nodeType !== ELEMENT_NODE) return a.nodeType === b.nodeType;
  return a.attributes === b.attributes || shallowHash(a) === shallowHash(b);
}

const isMarkup = (node: TreeNode): boolean => node.nodeType !== TEXT_NODE;

export const firstMarkupIn = (node: TreeNode): TreeNode | undefined =>
  node.nodeType === ELEMENT_NODE ? node.childNodes.find(isMarkup) : undefined;

function onlyChildOf(node: TreeNode): TreeNode | undefined {
  const [first, second] = childrenOf(node).filter((child) => !isBlank(child));
  return second ? undefined : first;
}

/**
 * Whether the tag of `b` comes more often in a row below `a` than below `b`, as for `<g><g><x>` and `<g><x>`. `below`
 * takes a step down.
 */
export function repeatsTag(a: TreeNode, b: TreeNode, below = firstMarkupIn): boolean {
  let [left, right] = [below(a), below(b)];
  for (let depth = 0; left && left !== right && depth < MAX_WRAPPING && hasSameTag(left, b); depth++) {
    if (!right || !hasSameTag(right, b)) return true;
    [left, right] = [below(left), below(right)];
  }
  return false;
}

/** Whether `outer` has the very indentation of `node` and `inner` doesn't, which shows that `outer` is its version. */
export function keepsIndentOf(node: TreeNode, outer: TreeNode, inner: TreeNode | undefined): boolean {
  const [first] = childrenOf(node);
  return isBlank(first) && childrenOf(outer)[0] === first && (!inner || childrenOf(inner)[0] !== first);
}

/** Whether a node of the wrapped list, or one in it, is what became of a node of the bare list. */
export type IsCounterpart = (bare: TreeNode, wrapped: TreeNode) => boolean;

/**
 * How many wrappers are around the counterpart of `node` that `top` begins with, or 0 if it begins with none. From
 * `<g>x</g>` to `<g><g>x</g></g>` either `g` could be the old one. We take the inner, since that is unchanged,
 * unless the indentation tells otherwise.
 */
function countWrappers(top: TreeNode, node: TreeNode, isCounterpart: IsCounterpart): number {
  let outer = top;
  for (let count = 0; count <= MAX_WRAPPING; count++) {
    const inner = firstMarkupIn(outer);
    if (!inner) return count > 0 && isCounterpart(node, outer) ? count : 0;
    const isWrapper = hasSameTag(outer, node)
      ? !keepsIndentOf(node, outer, inner) &&
        repeatsTag(outer, node) &&
        isCounterpart(node, inner) &&
        !repeatsTag(node, inner, onlyChildOf)
      : !isCounterpart(node, outer);
    if (!isWrapper) return count;
    outer = inner;
  }
  return 0;
}

/** The wrappers in a list, and what became of each node of the bare list, in a wrapper or beside them. */
interface Wrapping {
  readonly wrappers: MatchNode[];
  readonly pairs: [bare: MatchNode, wrapped: MatchNode][];
}

/** How one list of siblings is the other with wrappers, or `null` if it isn't. Outside them, nodes may be edited. */
export function findWrapping(
  bare: readonly MatchNode[],
  wrapped: readonly MatchNode[],
  isCounterpart: IsCounterpart,
): Wrapping | null {
  if (wrapped.length > bare.length) return null;
  const { wrappers, pairs }: Wrapping = { wrappers: [], pairs: [] };
  const pending = wrapped.toReversed();
  for (const place of bare) {
    let next = pending.pop();
    if (!next) return null;
    for (let count = countWrappers(next.node, place.node, isCounterpart); count > 0; count--) {
      wrappers.push(next);
      for (const child of next.expand().toReversed()) if (isMarkup(child.node)) pending.push(child);
      next = pending.pop() as MatchNode;
    }
    const fits = next.parent === wrapped[0].parent ? hasSameName : isCounterpart;
    if (!fits(place.node, next.node)) return null;
    pairs.push([place, next]);
  }
  if (pending.length > 0 || wrappers.length === 0) return null;
  // Shared records say more surely than their order which of two equal siblings is which.
  const records = new Set(bare.map(({ node }) => node));
  return pairs.every(([a, b]) => a.node === b.node || !records.has(b.node)) ? { wrappers, pairs } : null;
}

/** The hunks of two lists of siblings as they would be without their wrappers. `null` if they have none. */
export function unwrappedHunks(
  before: readonly MatchNode[],
  after: readonly MatchNode[],
): ChildHunk[] | null {
  if (![before, after].some((places) => places.some(({ isWrapper }) => isWrapper))) return null;
  const [left, right] = [before, after].map((places) =>
    preorder(places, (place) => (place.isWrapper ? place.expand() : EMPTY)).filter(
      ({ isWrapper }) => !isWrapper,
    ),
  );
  const indexes = new Map(left.map((place, index) => [place, index]));
  return childHunks(left, right, (place) => indexes.get(place) ?? -1);
}
