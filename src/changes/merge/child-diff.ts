/** One side's children of a node of the base, as hunks between the children that stayed. */

import { isText } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank, textOf } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { getOrCreate, longestIncreasingSubsequence, partitionPoint } from '../../core/util/sequences.js';
import type { Heuristics } from '../diff/heuristics.js';
import type { MatchNode } from '../diff/match-node.js';
import type { Side } from '../three-way/sides.js';
import { type BaseNode, counterpart } from './base-node.js';
import type { Hunk } from './diff3.js';
import type { Move, Moves } from './moves.js';
import { isWords } from './substance.js';
import type { Stretch } from './word-trades.js';
import { editedMoves, wordTrades } from './word-trades.js';

/** A child with the white space before it. */
export interface Unit {
  readonly side: Side;
  readonly gap: readonly TreeNode[];
  readonly node: TreeNode;
  readonly after: MatchNode | undefined;
  /** Unless it is new. */
  readonly base: BaseNode | undefined;
}

/** What a side did in one place. It is taken whole or not at all. */
export interface ChildHunk extends Hunk {
  readonly removed: readonly BaseNode[];
  readonly units: readonly Unit[];
  /** Whether it changes text among the children, or splits, joins, wraps or unwraps it. Then it is merged by words. */
  readonly isProse: boolean;
}

export interface ChildDiff {
  readonly hunks: readonly ChildHunk[];
  /** The indexes in the base of the children that may differ. The end of the list counts as one. */
  readonly indexes: readonly number[];
  /** The child with an index in the base, if it is not in a hunk. */
  unitAt(index: number): Unit | undefined;
  /** The moves between neighbours in this list, or the elements in those. */
  readonly nearMoves: ReadonlySet<Move>;
}

/** The white space before a child. */
export function gapAt(children: readonly TreeNode[], index: number): TreeNode[] {
  let start = index;
  while (isBlank(children[start - 1])) start--;
  const gap: TreeNode[] = [];
  for (let at = start; at < index; at++) gap.push(children[at]);
  return gap;
}

/** The node of the base that a side's node is a version of, if any. */
export function baseOf(root: BaseNode, after: MatchNode): BaseNode | undefined {
  const before = counterpart(after);
  return before && !isBlank(before.node) ? root.at(before) : undefined;
}

/** The units that may differ from the base's, up to the first that doesn't. For the end of the list that has no node. */
function changedUnits(root: BaseNode, parent: BaseNode, side: Side): { units: Unit[]; indexes: number[] } {
  const place = parent.after(side);
  if (!place?.changed) return { units: [], indexes: [] };
  const [old, now] = [childrenOf(parent.node), childrenOf(place.node)];
  const growth = now.length - old.length;
  let last = place.start + place.changed.length;
  while (isBlank(now[last])) last++;
  const [units, indexes]: [Unit[], number[]] = [[], []];
  for (let index = place.start; index <= last; index++) {
    if (isBlank(now[index])) continue;
    const after: MatchNode | undefined = place.changed[index - place.start];
    const base = after ? baseOf(root, after) : index < now.length ? parent.part(index - growth) : undefined;
    units.push({ side, gap: gapAt(now, index), node: now[index], after, base });
  }
  for (let index = place.start; index <= last - growth; index++)
    if (!isBlank(old[index])) indexes.push(index);
  return { units, indexes };
}

/** A node that was only moved is not edited. */
const isEdited = ({ partner, changed }: MatchNode): boolean => !partner || changed !== null;

/** Diffs the children for one side, and tells `moves` of those that changed their order. */
export function diffChildren(
  parent: BaseNode,
  side: Side,
  { root, moves, heuristics }: { root: BaseNode; moves: Moves; heuristics: Heuristics },
): ChildDiff {
  const old = childrenOf(parent.node);
  const { units, indexes } = changedUnits(root, parent, side);
  const places = Int32Array.from(units, ({ base, node }) =>
    !node ? old.length : base?.parent === parent ? base.index : -1,
  );
  // The anchors are the children that kept their order. All others are in hunks.
  const anchors = longestIncreasingSubsequence(places);

  // Positions count the anchors and the stretches between them in turn, so those of neighbours differ by one.
  const positionOf = (value: number, indexOf: (anchor: number) => number): number => {
    const count = partitionPoint(anchors, (anchor) => indexOf(anchor) < value);
    return 2 * count + Number(indexOf(anchors[count]) === value);
  };
  const sources = new Map<Move, number>();
  for (const index of indexes)
    for (const move of index < old.length ? moves.at(parent.part(index).before[side]) : EMPTY)
      sources.set(
        move,
        positionOf(index, (anchor) => places[anchor]),
      );
  const nearMoves = new Set<Move>();
  const inProse = new Set<number>();
  const mixed = new Map<TreeNode, boolean>();
  const isAmongWords = (place: MatchNode): boolean => {
    const { node } = place.parent as MatchNode;
    return getOrCreate(mixed, node, () => childrenOf(node).some(isWords));
  };
  for (const [index, { after, base, node }] of units.entries()) {
    const to = positionOf(index, (anchor) => anchor);
    if (base && isWords(node) && textOf(node) !== textOf(base.node)) inProse.add(to);
    for (const move of moves.at(after)) {
      const from = sources.get(move) ?? Infinity;
      if (Math.abs(from - to) > 1 + (from % 2) * (to % 2) || from === Infinity) continue;
      nearMoves.add(move);
      if (move.text !== null || isAmongWords(move.before) || isAmongWords(move.after))
        inProse.add(from).add(to);
    }
  }
  const stretches = new Map<number, Stretch>();
  const stretchAt = (position: number): Stretch =>
    getOrCreate(stretches, position, () => ({ before: [], after: [] }));
  for (const index of indexes) {
    const place = index < old.length && parent.part(index).before[side];
    if (place && isEdited(place)) stretchAt(positionOf(index, (anchor) => places[anchor])).before.push(place);
  }
  for (const [index, { after }] of units.entries())
    if (after && isEdited(after)) stretchAt(positionOf(index, (anchor) => anchor)).after.push(after);
  for (const [from, to] of wordTrades(stretches, heuristics))
    for (let position = from; position <= to; position++) inProse.add(position);
  const apart = [...stretches].flatMap(([position, stretch]) => (inProse.has(position) ? [] : stretch));
  for (const pair of editedMoves(apart, heuristics)) moves.add({ side, ...pair, text: '' });

  const hunks: ChildHunk[] = [];
  const stayed = new Map<number, Unit>();
  let [next, first, position] = [0, 0, 0];
  for (const [count, anchor] of anchors.entries()) {
    if (inProse.has(2 * count + 1)) continue;
    const removed: BaseNode[] = [];
    for (; indexes[next] < places[anchor]; next++) removed.push(parent.part(indexes[next]));
    const own = units.slice(first, anchor);
    let isProse = [...removed, ...own].some(({ node }) => isWords(node));
    for (; position <= 2 * count; position++) isProse ||= inProse.has(position);
    if (removed.length + own.length > 0)
      hunks.push({
        side,
        from: removed[0]?.index ?? places[anchor],
        end: places[anchor],
        removed,
        units: own,
        isProse,
      });
    const inPlace = new Set(isProse ? removed : EMPTY);
    for (const { base, after } of own)
      if (base?.parent === parent && after && !inPlace.has(base))
        moves.add({
          side,
          before: base.before[side] as MatchNode,
          after,
          text: isText(base.node) ? base.node.data : null,
        });
    stayed.set(places[anchor], units[anchor]);
    [next, first, position] = [next + 1, anchor + 1, position + 1];
  }

  const covered = new Set(indexes);
  const unitAt = (index: number): Unit | undefined =>
    covered.has(index)
      ? stayed.get(index)
      : {
          side,
          gap: gapAt(old, index),
          node: old[index],
          after: undefined,
          base: index < old.length ? parent.part(index) : undefined,
        };
  return { hunks, indexes, unitAt, nearMoves };
}
