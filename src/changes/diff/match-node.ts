/**
 * A matching: which node of one version became which node of the other.
 *
 * It is two trees of `MatchNode`s, one over each version, that point at each other. They exist only where the versions
 * differ. The children of a matched pair that are not in `changed` are the same on both sides, and match by their
 * distance from the start or the end of the list.
 */

import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { DataNode, ElementNode, TreeNode } from '../../core/node/types.js';
import type { Run } from '../../core/util/diff-sequences.js';
import { addRun } from '../../core/util/diff-sequences.js';
import { append, hunksOf } from '../../core/util/sequences.js';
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
  /** As on a `MatchNode`. */
  readonly motion: Motion;
}

/** No operation moved it. */
export const STILL = 0;
/** It only went into a new element or out of one that is gone, as in a split, a join, a wrap or an unwrap. */
export const REGROUPED = 1;
/** It was moved otherwise, though perhaps only back to its place, as when a list is sorted by appending each item. */
export const MOVED = 2;
/** It is known to have left its place. Its script has to say so, even if other nodes could be moved around it instead. */
export const DISPLACED = 3;
export type Motion = typeof STILL | typeof REGROUPED | typeof MOVED | typeof DISPLACED;

/** A matched pair. That of two roots stands for the whole matching. */
export interface Matching {
  readonly before: MatchNode;
  readonly after: MatchNode;
}

/** A node at one place in one version, with what is known of its counterpart in the other. */
export class MatchNode {
  /** Its counterpart. A text whose characters were matched one by one has `segments` instead. */
  partner: MatchNode | null = null;
  segments: Segment[] | null = null;
  /** The children that may differ, of which the first has the index `start`. `null` if none was looked at. */
  changed: MatchNode[] | null = null;
  start = 0;
  /** A template's content, if that was looked at. */
  content: MatchNode | null = null;
  /** Whether something in it was matched while it had no partner itself, as the content of a new wrapper is. */
  holdsMatched = false;
  /** Whether it is known to be only in this version, as a wrapper. The search offers it no partner. */
  isWrapper = false;
  readonly depth: number;

  // What two versions don't show of how one became the other. It is only known of an edit that was watched. It decides
  // how the change meets another, so an edit script spells it in a way that shows it again.

  /** Of two nodes that changed places, the one with less motion stayed. */
  motion: Motion = STILL;
  /** Whether it passed through an element that is in neither version, as in a split and then a join of one half. */
  hadStopover = false;
  /** Whether it was removed after its children went up to take its place, wherever those went from there. */
  isUnwrapped = false;
  /** Whether it was removed with more in it, after something was taken out of it. */
  heldMore = false;
  /** Whether something was joined to it, which may have been split off again. */
  wasJoinedTo = false;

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

  expandContent(): MatchNode {
    this.content ??= new MatchNode((this.node as ElementNode).content as TreeNode, this, -1);
    return this.content;
  }

  /** Makes `changed` the list of all its children. Those that come into it are paired with the partner's. */
  expandAll(): MatchNode[] {
    const { partner } = this;
    const added = this.widen();
    if (partner) partner.widen().forEach((child, index) => void pair(added[index], child));
    return this.changed as MatchNode[];
  }

  /** Gives the children that `changed` lacked. */
  private widen(): MatchNode[] {
    const { changed, start } = this;
    const children = childrenOf(this.node);
    if (changed?.length === children.length) return [];
    this.changed = children.map(
      (child, index) => changed?.[index - start] ?? new MatchNode(child, this, index),
    );
    this.start = 0;
    return this.changed.toSpliced(start, changed?.length ?? 0);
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

/** A template's content, which is paired if the template is. */
export function pairedContent(template: MatchNode): MatchNode {
  const content = template.expandContent();
  if (template.partner && !content.partner) pair(content, template.partner.expandContent());
  return content;
}

/** Says that a text is another, apart from any characters. */
export const emptyMatch = ({ before, after }: Matching): TextMatch => ({
  before,
  after,
  from: 0,
  to: 0,
  length: 0,
});

/** Characters of one text that are in another. */
export interface TextMatch extends Run {
  readonly before: MatchNode;
  readonly after: MatchNode;
  readonly motion?: Motion;
}

/** Gives each text its segments. Matches that follow each other in both versions are one segment. */
export function addSegments(found: readonly TextMatch[], sameNodes: readonly Matching[] = EMPTY): void {
  // A text that kept none of its characters is still the same node, if it took none from another or gave none to one.
  const matched = new Set(found.flatMap(({ before, after }) => [before, after]));
  const rewritten = sameNodes.filter(({ before, after }) => !matched.has(before) && !matched.has(after));
  const matches = [...rewritten.map(emptyMatch), ...found];
  const [byBefore, byAfter] = [new Map<MatchNode, TextMatch[]>(), new Map<MatchNode, TextMatch[]>()];
  for (const match of matches) {
    append(byBefore, match.before, match);
    append(byAfter, match.after, match);
  }
  /** The match before each one in its old text. */
  const earlier = new Map<TextMatch, TextMatch | undefined>();
  for (const own of byBefore.values())
    own.sort((a, b) => a.from - b.from).forEach((match, i) => void earlier.set(match, own[i - 1]));
  /** The segments, each by its first match. */
  const begun = new Map<TextMatch, Segment>();
  for (const [after, own] of byAfter) {
    const segments: Segment[] = [];
    own
      .sort((a, b) => a.to - b.to)
      .forEach((match, i) => {
        const { before, from, to, length } = match;
        if (i === 0 || earlier.get(match) !== own[i - 1]) {
          segments.push({
            before,
            after,
            from: earlier.get(match) ? from : 0,
            to: i === 0 ? 0 : to,
            runs: [],
            motion: match.motion ?? STILL,
          });
          begun.set(match, segments[segments.length - 1]);
        }
        addRun(segments[segments.length - 1].runs, from, to, length);
      });
    after.segments = segments;
    after.markAncestors();
  }
  for (const [before, own] of byBefore) {
    // Offsets can't give this order, since an empty segment begins where the next one does.
    before.segments = own.flatMap((match) => begun.get(match) ?? []);
    before.markAncestors();
  }
}

/** The offset in one of its two texts at which a segment ends. */
export function segmentEnd(segments: readonly Segment[], index: number, side: 'before' | 'after'): number {
  const next = segments[index + 1];
  return next
    ? next[side === 'before' ? 'from' : 'to']
    : (segments[index][side].node as DataNode).data.length;
}

/** The parts of a node that were looked at. */
export function expandedChildren({ content, changed }: MatchNode): readonly MatchNode[] {
  return content ? [content, ...(changed ?? [])] : (changed ?? EMPTY);
}

/** Those that still need a partner, but for Text nodes, which are matched by their characters and last. */
export const unpairedMarkup = (places: readonly MatchNode[]): MatchNode[] =>
  places.filter(({ node, partner, isWrapper }) => !partner && !isWrapper && node.nodeType !== TEXT_NODE);

/** Each level of a wrapper takes an operation with its path, so what lies deeper in one is not looked for. */
export const MAX_WRAPPING = 32;
/** A record may stand in many places, so a few can be a tree of any size. */
const MAX_EXPANDED = 1_000_000;

/** Expands an unmatched node, and gives it and all in it that is unmatched too: what may have moved out of it or into it. */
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

/** The children, in each version, between two that are not text, are matched and kept their order. */
export interface ChildHunk {
  readonly before: MatchNode[];
  readonly after: MatchNode[];
}

/**
 * The hunks of two lists of siblings, but for those that are empty on both sides. `indexOf` finds a node in `before`,
 * or gives -1.
 */
export function childHunks(
  before: readonly MatchNode[],
  after: readonly MatchNode[],
  indexOf = ({ parent, index }: MatchNode): number =>
    parent === before[0]?.parent ? index - before[0].index : -1,
): ChildHunk[] {
  const partners = Int32Array.from(after, ({ partner, node }) =>
    partner && node.nodeType !== TEXT_NODE ? indexOf(partner) : -1,
  );
  return hunksOf(partners, before.length)
    .filter(({ from, fromEnd, to, toEnd }) => fromEnd > from || toEnd > to)
    .map(({ from, fromEnd, to, toEnd }) => ({
      before: before.slice(from, fromEnd),
      after: after.slice(to, toEnd),
    }));
}

/** The hunks that have unpaired markup on both sides, with only that in them. */
export const markupHunks = (before: readonly MatchNode[], after: readonly MatchNode[]): ChildHunk[] =>
  childHunks(before, after)
    .map((hunk) => ({ before: unpairedMarkup(hunk.before), after: unpairedMarkup(hunk.after) }))
    .filter((hunk) => hunk.before.length > 0 && hunk.after.length > 0);
