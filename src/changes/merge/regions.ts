/** What the hunks of one region come to: which go together, and which are a conflict. */

import { isComment, isElement, isText } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank, textIn } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { longestIncreasingSubsequence, noPartners } from '../../core/util/sequences.js';
import { hasSeveralWords } from '../../core/util/words.js';
import { isDistinctive } from '../diff/similarity.js';
import { hasSameName } from '../diff/wrappers.js';
import type { BySide, Side } from '../three-way/sides.js';
import { bySide, otherSide } from '../three-way/sides.js';
import type { BaseNode } from './base-node.js';
import type { ChildDiff, ChildHunk, Unit } from './child-diff.js';
import { endOf, regionsOf } from './diff3.js';
import type { Addition } from './duplicates.js';
import { areEqual } from './duplicates.js';
import { hasSameOwnSubstance } from './substance.js';

/** The hunks of both sides that meet, and the children of the base from the first of them to the last. */
export interface Region {
  readonly hunks: readonly ChildHunk[];
  readonly from: number;
  readonly end: number;
  readonly bases: readonly BaseNode[];
  /** All that each side has there. */
  readonly units: BySide<readonly Unit[]>;
}

const isInsertion = ({ from, end }: ChildHunk): boolean => from === end;
const overlap = (a: ChildHunk, b: ChildHunk): boolean => a.from < b.end && b.from < a.end;
const hasText = ({ removed, units }: ChildHunk): boolean =>
  [...removed, ...units].some(({ node }) => isText(node));

type Siblings = readonly { readonly node: TreeNode }[];

/**
 * Whether added nodes would be read as more of a group that stands before them: `<dd>` after `<dt><dd>`, or `<p>` after
 * `<h2><p>`. They were written for the group that their own side has there. Elements with attributes stand by themselves.
 */
export function continuesGroup(added: Siblings, group: Siblings): boolean {
  const [[first], [head, ...rest]] = [added, group].map((list) =>
    list.map(({ node }) => node).filter(isElement),
  );
  return (
    first?.attributes.length === 0 &&
    rest.some(({ nodeName }) => nodeName === first.nodeName) &&
    head.nodeName !== first.nodeName
  );
}

/** Whether a hunk inserts right after one that takes away the group it belongs to, or beside one that has the same new node there. */
function dependsOn(insertion: ChildHunk, other: ChildHunk): boolean {
  if (!isInsertion(insertion) || isInsertion(other)) return false;
  const isAfter = insertion.from === other.end;
  const [own, next] = isAfter
    ? [insertion.units[0], other.units.at(-1)]
    : [insertion.units.at(-1), other.units[0]];
  if (own && next && !own.base && !next.base && childrenOf(own.node).length > 0 && areEqual([own], [next]))
    return true;
  return isAfter && continuesGroup(insertion.units, other.removed);
}

/** Hunks meet if they overlap, insert at one place or depend on each other. In mixed content it is enough that they touch. */
const meet = (a: ChildHunk, b: ChildHunk): boolean =>
  overlap(a, b) ||
  (isInsertion(a) && isInsertion(b)) ||
  hasText(a) ||
  hasText(b) ||
  dependsOn(a, b) ||
  dependsOn(b, a);

export function regionsIn(parent: BaseNode, diffs: BySide<ChildDiff>): Region[] {
  const children = childrenOf(parent.node);
  return regionsOf(
    bySide((side) => diffs[side].hunks),
    meet,
  ).map((hunks) => {
    const [from, end] = [hunks[0].from, endOf(hunks)];
    const bases: BaseNode[] = [];
    for (let index = from; index < end; index++)
      if (!isBlank(children[index])) bases.push(parent.part(index));
    const units = bySide((side) => {
      const starts = new Map(
        hunks.filter((hunk) => hunk.side === side).map((hunk) => [hunk.from, hunk.units]),
      );
      const kept = bases.flatMap(({ index }) =>
        [...(starts.get(index) ?? EMPTY), diffs[side].unitAt(index) ?? []].flat(),
      );
      return kept.concat(starts.get(end) ?? EMPTY);
    });
    return { hunks, from, end, bases, units };
  });
}

/** Whether the other side changed something in a removed node that goes with it. What the remover moved out of it doesn't. */
export function isDisputed(top: BaseNode, remover: Side): boolean {
  const editor = otherSide(remover);
  const pending = top.isRemoved(remover) && !top.isRemoved(editor) ? [top] : [];
  for (const base of pending) {
    const version = base.version(editor) as TreeNode;
    if (!base.before[remover]?.holdsMatched || 'content' in version) {
      if (base.isChanged(editor)) return true;
      continue;
    }
    const children = childrenOf(base.node).flatMap((child, index) =>
      isBlank(child) ? [] : base.part(index),
    );
    const kept = childrenOf(version).filter((child) => !isBlank(child));
    const isInPlace = (child: BaseNode, index: number): boolean =>
      child.version(editor) === kept[index] || !child.before[editor];
    if (
      !hasSameOwnSubstance(base.node, version) ||
      kept.length !== children.length ||
      !children.every(isInPlace)
    )
      return true;
    for (const child of children) if (child.isRemoved(remover) || isText(child.node)) pending.push(child);
  }
  return false;
}

/**
 * Whether an insertion may stay where the other side took away the nodes on both sides of it. It may if those are entries
 * by themselves, and not, say, a heading and its paragraphs. Nor if they went into another parent together.
 */
function canStayInside({ from, units }: ChildHunk, { side, removed }: ChildHunk): boolean {
  const index = removed.findIndex((base) => base.index === from);
  const [first, previous, next] = [removed[0], removed[index - 1], removed[index]];
  if (previous.isMoved(side) && next.isMoved(side)) return false;
  const nameOf = (nodes: readonly { node: TreeNode }[]): string | undefined =>
    nodes.map(({ node }) => node).find(isElement)?.nodeName;
  const hasAttributes = [first, next, units[0]].every(
    ({ node }) => !isElement(node) || node.attributes.length > 0,
  );
  return hasAttributes || nameOf(removed) === nameOf(removed.slice(index));
}

/** Whether hunks that don't all cover the same nodes can each be made: removals, and insertions between what they remove. */
export function areIndependent({ hunks }: Region, isEntryList: () => boolean): boolean {
  const { ours, theirs } = bySide((side) => hunks.filter((hunk) => hunk.side === side));
  let first = 0;
  return ours.every((a) => {
    while (theirs[first]?.end < a.from) first++;
    for (let i = first; theirs[i]?.from <= a.end; i++) {
      const b = theirs[i];
      const [inner, outer] = isInsertion(a) ? [a, b] : [b, a];
      const fits = isInsertion(inner)
        ? !isInsertion(outer) &&
          ((overlap(a, b) ? canStayInside(inner, outer) : !dependsOn(inner, outer)) || isEntryList())
        : !overlap(a, b) || a.units.length + b.units.length === 0;
      if (!fits) return false;
    }
    return true;
  });
}

/**
 * The units that both sides have put at one place, as pairs of indexes. Each side's units stay together, so only whole
 * entries are shared: those that have an identity, with the comments before them. `null` if the two have something else
 * in common that could hardly be meant twice.
 */
export function sharedUnits(
  { ours, theirs }: BySide<readonly Unit[]>,
  additions: ReadonlyMap<Unit, Addition>,
  hashOf: (node: TreeNode) => number,
): [number, number][] | null {
  if (areEqual(ours, theirs)) return ours.map((_, index) => [index, index]);
  const keyOf = (unit: Unit): unknown => unit.base ?? additions.get(unit)?.identity;
  const indexes = new Map(ours.map((unit, index) => [keyOf(unit), index]));
  indexes.delete(undefined);
  const partners = noPartners(theirs.length);
  theirs.forEach((unit, column) => {
    const row = indexes.get(keyOf(unit));
    const length = additions.get(unit)?.units.length ?? 1;
    if (row === undefined || !areEqual(ours.slice(row, row + length), theirs.slice(column, column + length)))
      return;
    const isSameComment = (back: number): boolean =>
      back <= Math.min(row, column) &&
      isComment(ours[row - back].node) &&
      areEqual([ours[row - back]], [theirs[column - back]]);
    for (let i = 0; i < length; i++) partners[column + i] = row + i;
    for (let back = 1; isSameComment(back); back++) partners[column - back] = row - back;
  });
  const pairs = longestIncreasingSubsequence(partners).map((column): [number, number] => [
    partners[column],
    column,
  ]);
  // A small element that follows one of another name may be that one's value, and those are often the same.
  const isTelling = (unit: Unit, previous: Unit | undefined): boolean =>
    !keyOf(unit) &&
    !isComment(unit.node) &&
    (isDistinctive(unit) ||
      ((!previous || hasSameName(previous.node, unit.node)) && childrenOf(unit.node).length > 0) ||
      hasSeveralWords(textIn([unit.node])));
  const isValue = (units: readonly Unit[], index: number): boolean =>
    additions.get(units[index - 1])?.units.length === 2;
  const hashesOf = (units: readonly Unit[]): number[] =>
    units.flatMap((unit, index) =>
      isTelling(unit, units[index - 1]) && !isValue(units, index) ? hashOf(unit.node) : [],
    );
  const own = new Set(hashesOf(ours));
  return hashesOf(theirs).some((hash) => own.has(hash)) ? null : pairs;
}
