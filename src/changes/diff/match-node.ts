/**
 * Which node became which, for two versions of a tree.
 *
 * A spot is a place in one version. There are spots only where the versions differ: the children of a pair
 * that are not in `changed` are the same on both sides, and count from the same end.
 */

import { DOCUMENT_NODE, ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { longestRun, type Run } from '../../core/util/sequences.js';

/** A stretch of an old text that became a stretch of a new one. The segments of a text cover all of it. */
export interface Segment {
  readonly old: Spot;
  readonly fresh: Spot;
  /** Where it begins in each. */
  readonly from: number;
  readonly to: number;
  /** What it kept, in offsets of the whole texts. */
  readonly runs: Run[];
}

export class Spot {
  /** The spot in the other version. A text has segments instead, unless it stayed as it was. */
  partner: Spot | null = null;
  segments: Segment[] | null = null;
  /** The children from `start` on that may differ, or `null` if none was looked at. */
  changed: Spot[] | null = null;
  start = 0;
  content: Spot | null = null;
  /** Whether something in it found a partner while it had none. */
  holdsPaired = false;
  readonly depth: number;

  constructor(
    readonly node: TreeNode,
    readonly parent: Spot | null,
    readonly index: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Whether it is only in this version. */
  get isAlone(): boolean {
    return this.partner === null && this.segments === null;
  }

  /** Makes spots for its children, but for some at each end. */
  open(start = 0, end = 0): Spot[] {
    if (this.changed) return this.changed;
    const children = childrenOf(this.node);
    this.start = start;
    this.changed = [];
    for (let index = start; index < children.length - end; index++)
      this.changed.push(new Spot(children[index], this, index));
    return this.changed;
  }

  /** Tells the ancestors that come or go that it does not. */
  markKept(): void {
    for (let at = this.parent; at && !at.partner && !at.holdsPaired; at = at.parent) at.holdsPaired = true;
  }
}

export function pair(old: Spot, fresh: Spot): void {
  [old.partner, fresh.partner] = [fresh, old];
  old.markKept();
  fresh.markKept();
}

/** Some spots and those below them, in document order. `below` says where to go on. */
export function spotsFrom(tops: readonly Spot[], below: (spot: Spot) => readonly Spot[]): Spot[] {
  const spots: Spot[] = [];
  const pending = tops.toReversed();
  for (let spot = pending.pop(); spot; spot = pending.pop()) {
    spots.push(spot);
    const parts = below(spot);
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
  }
  return spots;
}

export function openedIn({ content, changed }: Spot): readonly Spot[] {
  return content ? [content, ...(changed ?? [])] : (changed ?? EMPTY);
}

/** Each level of a wrapper takes an operation with its path, so what lies deeper in one is not looked for. */
const MAX_WRAPPING = 32;
/** Shared nodes can unfold without end. */
const MAX_UNFOLDED = 1_000_000;

/** A spot that is alone, and all in it that is alone too. A document's root can't make room for its own parts. */
export function aloneIn(top: Spot): Spot[] {
  if (top.parent?.node.nodeType === DOCUMENT_NODE) return top.node.nodeType === ELEMENT_NODE ? [] : [top];
  let count = 0;
  return spotsFrom([top], (spot) => {
    const isOpaque =
      spot.node.nodeType !== ELEMENT_NODE || spot.depth - top.depth >= MAX_WRAPPING || ++count > MAX_UNFOLDED;
    return isOpaque ? EMPTY : spot.open().filter(({ isAlone }) => isAlone);
  });
}

/** What stands between two children that kept their places, on each side. */
export interface Gap {
  readonly old: Spot[];
  readonly fresh: Spot[];
}

export function gapsBetween(old: readonly Spot[], fresh: readonly Spot[]): Gap[] {
  const first = old[0];
  const partners = Int32Array.from(fresh, ({ partner, node }) =>
    first && partner?.parent === first.parent && node.nodeType !== TEXT_NODE
      ? partner.index - first.index
      : -1,
  );
  const gaps: Gap[] = [];
  let [from, to] = [0, 0];
  for (const anchor of [...longestRun(partners), fresh.length]) {
    const end = partners[anchor] ?? old.length;
    if (end > from || anchor > to) gaps.push({ old: old.slice(from, end), fresh: fresh.slice(to, anchor) });
    [from, to] = [end + 1, anchor + 1];
  }
  return gaps;
}
