/**
 * Which node became which, for two versions of a tree.
 *
 * A spot is a place in one version. There are spots only where the versions differ: the children of a pair
 * that are not in `changed` are the same on both sides, and count from the same end.
 */

import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import type { Run } from '../../core/util/diff-sequences.js';
import { longestIncreasingSubsequence } from '../../core/util/sequences.js';

/** A stretch of an old text that became a stretch of a new one. The segments of a text cover all of it. */
export interface Segment {
  readonly old: MatchNode;
  readonly fresh: MatchNode;
  /** Where it begins in each. */
  readonly from: number;
  readonly to: number;
  /** What it kept, in offsets of the whole texts. */
  readonly runs: Run[];
}

export class MatchNode {
  /** The spot in the other version. A text has segments instead, unless it stayed as it was. */
  partner: MatchNode | null = null;
  segments: Segment[] | null = null;
  /** The children from `start` on that may differ, or `null` if none was looked at. */
  changed: MatchNode[] | null = null;
  start = 0;
  content: MatchNode | null = null;
  /** Whether something in it found a partner while it had none. */
  holdsMatched = false;
  readonly depth: number;

  constructor(
    readonly node: TreeNode,
    readonly parent: MatchNode | null,
    readonly index: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Whether it is only in this version. */
  get isUnmatched(): boolean {
    return this.partner === null && this.segments === null;
  }

  /** Makes spots for its children, but for some at each end. */
  expand(start = 0, end = 0): MatchNode[] {
    if (this.changed) return this.changed;
    const children = childrenOf(this.node);
    this.start = start;
    this.changed = [];
    for (let index = start; index < children.length - end; index++)
      this.changed.push(new MatchNode(children[index], this, index));
    return this.changed;
  }

  /** Tells the ancestors that come or go that it does not. */
  markAncestors(): void {
    for (let at = this.parent; at && !at.partner && !at.holdsMatched; at = at.parent) at.holdsMatched = true;
  }
}

export function pair(old: MatchNode, fresh: MatchNode): void {
  [old.partner, fresh.partner] = [fresh, old];
  old.markAncestors();
  fresh.markAncestors();
}

/** Some spots and those below them, in document order. `below` says where to go on. */
export function matchNodesFrom(
  tops: readonly MatchNode[],
  below: (place: MatchNode) => readonly MatchNode[],
): MatchNode[] {
  const places: MatchNode[] = [];
  const pending = tops.toReversed();
  for (let place = pending.pop(); place; place = pending.pop()) {
    places.push(place);
    const parts = below(place);
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
  }
  return places;
}

export function expandedChildren({ content, changed }: MatchNode): readonly MatchNode[] {
  return content ? [content, ...(changed ?? [])] : (changed ?? EMPTY);
}

/** Each level of a wrapper takes an operation with its path, so what lies deeper in one is not looked for. */
const MAX_WRAPPING = 32;
/** Shared nodes can unfold without end. */
const MAX_UNFOLDED = 1_000_000;

/** A spot that is alone, and all in it that is alone too. A document's root can't make room for its own parts. */
export function unmatchedIn(top: MatchNode): MatchNode[] {
  if (top.parent?.node.nodeType === DOCUMENT_NODE) return top.node.nodeType === ELEMENT_NODE ? [] : [top];
  let count = 0;
  return matchNodesFrom([top], (place) => {
    const isOpaque =
      place.node.nodeType !== ELEMENT_NODE ||
      place.depth - top.depth >= MAX_WRAPPING ||
      ++count > MAX_UNFOLDED;
    return isOpaque ? EMPTY : place.expand().filter(({ isUnmatched }) => isUnmatched);
  });
}

/** What stands between two children that kept their places, on each side. */
export interface Gap {
  readonly old: MatchNode[];
  readonly fresh: MatchNode[];
}

export function gapsBetween(old: readonly MatchNode[], fresh: readonly MatchNode[]): Gap[] {
  const first = old[0];
  const partners = Int32Array.from(fresh, ({ partner, node }) =>
    first && partner?.parent === first.parent && node.nodeType !== TEXT_NODE
      ? partner.index - first.index
      : -1,
  );
  const gaps: Gap[] = [];
  let [from, to] = [0, 0];
  for (const anchor of [...longestIncreasingSubsequence(partners), fresh.length]) {
    const end = partners[anchor] ?? old.length;
    if (end > from || anchor > to) gaps.push({ old: old.slice(from, end), fresh: fresh.slice(to, anchor) });
    [from, to] = [end + 1, anchor + 1];
  }
  return gaps;
}
