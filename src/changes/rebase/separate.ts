/**
 * Keeps the cost of a rebase to the part of the tree where two changes meet.
 *
 * A footprint is the run of children or characters of one node that a change is about. The other side's operations are
 * sorted into the near ones, which touch our footprint or another near one, and the far ones. The far ones commute with
 * all the rest but for a shift of paths. So only the near ones are transformed, on a copy of just the children or
 * characters that they and ours are about. If we type in the fifth paragraph and they remove the first, nothing is near,
 * and our path is only shifted to the fourth.
 *
 * A change that is spread over the tree, such as a search and replace, has a large footprint. If its two halves are apart,
 * they are rebased in turn, each in the same way.
 */

import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { EMPTY, withChildren } from '../../core/node/records.js';
import { textBetween } from '../../core/node/rope.js';
import { UNKNOWN } from '../../core/node/seal.js';
import { withData } from '../../core/node/spelling.js';
import type { TreeNode } from '../../core/node/types.js';
import type { Working } from '../../core/working/working.js';
import { apply, applyTo } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import type { Footprint } from '../operations/footprint.js';
import {
  after,
  compose,
  EVERYTHING,
  follows,
  footprintOf,
  footprintOfAll,
  inverted,
  relocated,
  touches,
  union,
} from '../operations/footprint.js';
import type { Operation } from '../operations/operation.js';
import { invert } from '../operations/operation.js';
import type { Elsewhere } from './ids.js';
import { transform } from './transform.js';

/** Each round may draw more operations in. A chain of so many rounds is rare, and is given up as all near. */
const MAX_ROUNDS = 8;

/** Their operations, with the footprint of each. */
export interface Change {
  readonly operations: readonly Operation[];
  readonly footprints: readonly Footprint[];
}

export const changeOf = (operations: readonly Operation[]): Change => ({
  operations,
  footprints: operations.map(footprintOf),
});

export const concatChanges = (first: Change, second: Change): Change =>
  first.operations.length === 0
    ? second
    : {
        operations: first.operations.concat(second.operations),
        footprints: first.footprints.concat(second.footprints),
      };

function isNear(area: Footprint, operation: Operation, footprint: Footprint): boolean {
  if (!touches(area, footprint)) return false;
  // A change to an ancestor's name or attributes has the whole of it as its footprint, but means nothing to what is in it.
  const isOfElement = operation.type === 'attribute' || operation.type === 'rename';
  return area.to === Infinity || !(isOfElement && operation.path.length <= area.path.length);
}

/** A footprint as a mere place, without the change in length that its operations make. */
const bare = (area: Footprint): Footprint => ({ ...area, growth: 0 });

/** An area after an operation: grown to hold it if it is near, and else shifted by it. */
function pass(area: Footprint, operation: Operation, footprint: Footprint): Footprint {
  return isNear(area, operation, footprint) ? bare(inverted(union(area, footprint))) : after(area, footprint);
}

/** The part of the base that holds our footprint and all near operations. It is followed there and back until it stays. */
function meetingArea(ours: Footprint, { operations, footprints }: Change): Footprint {
  let start = bare(ours);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const end = footprints.reduce((at, footprint, i) => pass(at, operations[i], footprint), start);
    if (end === start) return start;
    const area = footprints.reduceRight(
      (at, footprint, i) => pass(at, operations[i], inverted(footprint)),
      end,
    );
    if (area.path.length === start.path.length && area.from === start.from && area.to === start.to)
      return start;
    start = area;
  }
  return EVERYTHING;
}

/** Where an area begins in the copy that `contentOf` makes of it. */
const TOP = { path: EMPTY, from: 0 };

/** The node that an area is in, with only the children or characters of the area. */
function contentOf(root: Working, { path, from, to }: Footprint): TreeNode {
  const { record, children } = root.descend(path);
  if ('data' in record) return withData(record, textBetween(root.descend(path).text, from, to), undefined);
  const nodes = Array.from({ length: to - from }, (_, i) => (children.at(from + i) as Working).snapshot());
  return withChildren(record, nodes, UNKNOWN);
}

export interface Rebased {
  /** Our operations, to be made after theirs. */
  readonly ours: readonly Operation[];
  /** Their operations, to be made after ours. */
  theirs(): Change;
  /** The indexes of our operations that could not be made wholly as they were meant. */
  dropped(): number[];
}

/** Where in the whole a part is rebased. */
interface Scope {
  readonly elsewhere: Elsewhere;
  /** How often our operations were halved on the way here. */
  readonly depth: number;
}

/** Halves may be very unequal, so the recursion needs a bound. */
const MAX_DEPTH = 64;

/** Two people who typed into one gap of a text, and touched no other character. Theirs comes first. */
function typedAtOnePlace(ours: readonly Operation[], theirs: readonly Operation[]): Rebased {
  const end = { path: EMPTY, from: footprintOfAll(theirs).growth };
  return {
    ours: ours.map((operation) => relocated(operation, TOP, end)),
    theirs: () => changeOf(theirs),
    dropped: () => [],
  };
}

/** The index nearest to the middle of some operations where those before it and those after it don't touch. */
function middleOf(operations: readonly Operation[]): number | undefined {
  const footprints = operations.map(footprintOf);
  const rests = [...footprints];
  for (let i = rests.length - 2; i >= 0; i--) rests[i] = compose(footprints[i], rests[i + 1]);
  const distance = (index: number): number => Math.abs(index - operations.length / 2);
  let [done, best] = [footprints[0], 0];
  for (let index = 1; index < operations.length; index++) {
    if (distance(index) < distance(best) && !touches(inverted(done), rests[index])) best = index;
    done = compose(done, footprints[index]);
  }
  return best > 0 ? best : undefined;
}

/** Transforms two changes that meet. `present` is the part of the tree that they are about, with theirs made. */
function meet(
  present: TreeNode,
  ours: readonly Operation[],
  theirs: readonly Operation[],
  scope: Scope,
): Rebased {
  const middle = scope.depth < MAX_DEPTH ? middleOf(ours) : undefined;
  if (middle === undefined) {
    const result = transform(apply(present, invert(theirs)), { ours, theirs }, scope.elsewhere);
    return { ours: result.ours(), theirs: () => changeOf(result.theirs()), dropped: result.dropped };
  }
  const editor = new Editor(present);
  const first = rebaseOver(editor.root, ours.slice(0, middle), changeOf(theirs), scope);
  applyTo(editor, first.ours);
  const second = rebaseOver(editor.root, ours.slice(middle), first.theirs(), scope);
  return {
    ours: first.ours.concat(second.ours),
    theirs: second.theirs,
    dropped: () => first.dropped().concat(second.dropped().map((index) => middle + index)),
  };
}

/** Transforms two changes of one base. `present` is the base with their change made. */
export function rebaseOver(
  present: Working,
  ours: readonly Operation[],
  theirs: Change,
  scope: Scope = { elsewhere: () => EMPTY, depth: 0 },
): Rebased {
  if (ours.length === 0) return { ours, theirs: () => theirs, dropped: () => [] };
  const footprint = footprintOfAll(ours);
  const found = meetingArea(footprint, theirs);
  // Whether a document may have a child depends on all its others.
  const isWhole =
    found.to === Infinity || (found.path.length === 0 && present.record.nodeType === DOCUMENT_NODE);
  const start = isWhole ? EVERYTHING : found;
  const toTop = (operation: Operation, area: Footprint): Operation =>
    isWhole ? operation : relocated(operation, area, TOP);

  const near: Operation[] = [];
  const far = { operations: [] as Operation[], footprints: [] as Footprint[] };
  const ourLength =
    start.to - start.from + (footprint.path.length === start.path.length ? footprint.growth : 0);
  let area = start;
  theirs.operations.forEach((operation, index) => {
    const its = theirs.footprints[index];
    if (isNear(area, operation, its)) {
      near.push(toTop(operation, area));
    } else {
      // Made after ours, it finds the area as long as we left it, and not as the near operations so far did.
      const by = ourLength - (area.to - area.from);
      const isShifted = by !== 0 && follows(its, area);
      const shifted = isShifted
        ? relocated(operation, { ...area, from: 0 }, { ...area, from: by })
        : operation;
      far.operations.push(shifted);
      far.footprints.push(isShifted ? footprintOf(shifted) : its);
    }
    area = pass(area, operation, its);
  });

  const mine = ours.map((operation) => toTop(operation, start));
  const inPlace = (operations: readonly Operation[]): readonly Operation[] =>
    isWhole ? operations : operations.map((operation) => relocated(operation, TOP, area));
  if (near.length === 0) return { ours: inPlace(mine), theirs: () => far, dropped: () => [] };

  const inner = { elsewhere: () => far.operations.concat(scope.elsewhere()), depth: scope.depth + 1 };
  const result =
    start.from === start.to && mine[0].type === 'splice' && mine[0].path.length === 0
      ? typedAtOnePlace(mine, near)
      : meet(isWhole ? present.snapshot() : contentOf(present, area), mine, near, inner);
  return {
    ours: inPlace(result.ours),
    theirs: () => concatChanges(far, changeOf(inPlace(result.theirs().operations))),
    dropped: result.dropped,
  };
}
