/**
 * A matching: which node of one version became which node of the other.
 *
 * It is two trees of `MatchNode`s, one over each version, that point at each other. They exist only where the versions
 * differ. The children of a matched pair that are not in `changed` are the same on both sides, and match by their
 * distance from the start or the end of the list.
 */

import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import type { Run } from '../../core/util/diff-sequences.js';
import { hunksOf } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';

/**
 * A part of a text before the change, and the part of a text that it became. The segments of a text cover all of it,
 * so a text with two segments was split (if it is of the old version) or joined (if it is of the new one).
 */
export interface Segment {
  readonly before: MatchNode;
  readonly after: MatchNode;
  /** The offset at which it begins in `before`, and in `after`. It ends where that text's next segment begins. */
  readonly from: number;
  readonly to: number;
  /** The characters that it kept, in offsets of the whole texts. The rest was deleted or typed. */
  readonly runs: Run[];
}

/** A node at one place in one version, with what is known of its counterpart in the other. */
export class MatchNode {
  /** Its counterpart. A text that was split, joined or edited has `segments` instead. */
  partner: MatchNode | null = null;
  segments: Segment[] | null = null;
  /** The children that may differ, of which the first has the index `start`. `null` if none was looked at. */
  changed: MatchNode[] | null = null;
  start = 0;
  /** A template's content, if that was looked at. */
  content: MatchNode | null = null;
  /** Whether something in it was matched while it had no partner itself, as the content of a new wrapper is. */
  holdsMatched = false;
  readonly depth: number;

  constructor(
    readonly node: TreeNode,
    readonly parent: MatchNode | null,
    readonly index: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Whether it is only in this version: removed if that is the old one, and inserted if it is the new. */
  get isUnmatched(): boolean {
    return this.partner === null && this.segments === null;
  }

  /** Fills `changed`, once, with all children but the first `start` and the last `end`. */
  expand(start = 0, end = 0): MatchNode[] {
    if (this.changed) return this.changed;
    const children = childrenOf(this.node);
    this.start = start;
    this.changed = [];
    for (let index = start; index < children.length - end; index++)
      this.changed.push(new MatchNode(children[index], this, index));
    return this.changed;
  }

  /** Sets `holdsMatched` on the ancestors that have no partner, now that this node is matched. */
  markAncestors(): void {
    for (let at = this.parent; at && !at.partner && !at.holdsMatched; at = at.parent) at.holdsMatched = true;
  }
}

export function pair(before: MatchNode, after: MatchNode): void {
  [before.partner, after.partner] = [after, before];
  before.markAncestors();
  after.markAncestors();
}

/** The parts of a node that were looked at. */
export function expandedChildren({ content, changed }: MatchNode): readonly MatchNode[] {
  return content ? [content, ...(changed ?? [])] : (changed ?? EMPTY);
}

/** Those that have no partner and are not Text nodes, which are matched by their characters and last. */
export const unpairedMarkup = (places: readonly MatchNode[]): MatchNode[] =>
  places.filter(({ node, partner }) => !partner && node.nodeType !== TEXT_NODE);

/** Each level of a wrapper takes an operation with its path, so what lies deeper in one is not looked for. */
const MAX_WRAPPING = 32;
/** A record may stand in many places, so a few can be a tree of any size. */
const MAX_EXPANDED = 1_000_000;

/** An unmatched node and all in it that is unmatched too: the candidates for having moved out of it, or into it. */
export function unmatchedIn(top: MatchNode): MatchNode[] {
  // Moving parts from an old root element to a new one would need a document with two.
  if (top.parent?.node.nodeType === DOCUMENT_NODE) return top.node.nodeType === ELEMENT_NODE ? [] : [top];
  let count = 0;
  return preorder([top], (place) => {
    const isOpaque =
      place.node.nodeType !== ELEMENT_NODE ||
      place.depth - top.depth >= MAX_WRAPPING ||
      ++count > MAX_EXPANDED;
    return isOpaque ? EMPTY : place.expand().filter(({ isUnmatched }) => isUnmatched);
  });
}

/** The children, in each version, between two elements that are matched and kept their order. */
export interface ChildHunk {
  readonly before: MatchNode[];
  readonly after: MatchNode[];
}

/** The hunks of two lists of siblings, but for those that are empty on both sides. */
export function childHunks(before: readonly MatchNode[], after: readonly MatchNode[]): ChildHunk[] {
  const first = before[0];
  const partners = Int32Array.from(after, ({ partner, node }) =>
    first && partner?.parent === first.parent && node.nodeType !== TEXT_NODE
      ? partner.index - first.index
      : -1,
  );
  return hunksOf(partners, before.length)
    .filter(({ from, fromEnd, to, toEnd }) => fromEnd > from || toEnd > to)
    .map(({ from, fromEnd, to, toEnd }) => ({
      before: before.slice(from, fromEnd),
      after: after.slice(to, toEnd),
    }));
}
