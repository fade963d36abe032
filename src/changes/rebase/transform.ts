/**
 * Two changes of one base, each made to follow the other: the transformation function of operational transformation.
 *
 * It has no rules for pairs of operations. It merges the two results, and each answer is the way from one result to the
 * merged tree. The merge works as a CRDT for text does, on the base as a flat sequence into which both sides only put:
 *
 * 1. Each side is applied by an editor that tracks every node and character, and `recognize` tells its change as tokens
 *    in the gaps of the base. A split, a join, a wrap and an unwrap are then no moves.
 * 2. `interleave` puts both sides' tokens into the base, and nests them into pieces.
 * 3. `visibilityOf` makes the real moves, and takes out what either side deleted, removed or unwrapped.
 * 4. `mergePieces` joins the pieces that are one node, and merges names and attributes.
 * 5. `scriptFrom` writes the operations from a side's version to that tree.
 *
 * The laws hold by this construction. Each character and leaf stands in the sequence once, and is only ever shown or not
 * (law 9). Only a slot shows anything out of that order (law 10). What is put in is inside the tags that its writer saw
 * around it, and inside those that the other side put around both its neighbours (law 11).
 *
 * In `<p>one two</p>`, we press Enter before `two`, and they make `e tw` bold:
 *
 *   tokens   <p> on start(b) e␣ pause(p) resume(p) tw end(b) o </p>
 *   pieces   <p>on<b>e </b></p><p><b>tw</b>o</p>
 *
 * Our operations then split their `b` and their `p`, and move the second half of each text along.
 */

import { DOCUMENT_NODE } from '../../core/node/constants.js';
import { checkChildren } from '../../core/node/hierarchy.js';
import { EMPTY, withChildren } from '../../core/node/records.js';
import { UNKNOWN } from '../../core/node/seal.js';
import type { TreeNode } from '../../core/node/types.js';
import { append } from '../../core/util/sequences.js';
import { diff } from '../diff/diff.js';
import type { MatchNode } from '../diff/match-node.js';
import { apply } from '../operations/apply.js';
import type { Operation } from '../operations/operation.js';
import { invert } from '../operations/operation.js';
import type { BySide, Side } from '../three-way/sides.js';
import { bySide } from '../three-way/sides.js';
import { droppedOperations } from './dropped.js';
import type { Elsewhere } from './ids.js';
import { interleave } from './interleave.js';
import { mergePieces } from './merged.js';
import { replay } from './replay.js';
import { scriptFrom } from './script.js';
import type { MergedNode } from './visible.js';
import { visibilityOf } from './visible.js';

export interface Transformed {
  /** Our change, to be made after theirs. */
  readonly ours: () => readonly Operation[];
  /** Their change, to be made after ours. Both ways lead to the same tree. */
  readonly theirs: () => readonly Operation[];
  /** The indexes of our operations that the merged tree doesn't wholly show. */
  readonly dropped: () => number[];
}

/** A `replace` of the root as the smaller changes that `diff` finds in it, and any other operation as itself. */
export const spelledOut = (operation: Operation): readonly Operation[] =>
  operation.type === 'replace' ? diff(operation.before, operation.after) : [operation];

/** Where the two changes can't be brought together, theirs stands whole. */
function onlyTheirs({ ours, theirs }: BySide<readonly Operation[]>): Transformed {
  return { ours: () => EMPTY, theirs: () => [...invert(ours), ...theirs], dropped: () => [...ours.keys()] };
}

/**
 * Leaves out a root element or document type of ours where they have one too. False if the document is still not valid, or
 * would lose some of the base: they edited a root that we replaced, say.
 */
function fitDocument(document: MergedNode): boolean {
  const isRival = ({ record, identities }: MergedNode, other: MergedNode): boolean =>
    !identities.theirs &&
    !('data' in record) &&
    other.record.nodeType === record.nodeType &&
    other.identities.ours === null &&
    other.identities.theirs?.isUnmatched === true;
  const children = document.children.filter((child) =>
    child.identities.ours?.holdsMatched && !child.identities.ours.partner
      ? true
      : !document.children.some((other) => isRival(child, other)),
  );
  const records = children.map(({ record }) => record);
  try {
    checkChildren(document.record, records);
  } catch {
    return false;
  }
  document.children = children;
  document.record = withChildren(document.record, records, UNKNOWN);
  return true;
}

/** `base` may be a part of a tree, and `elsewhere` is then what they did in the rest. */
export function transform(
  base: TreeNode,
  given: BySide<readonly Operation[]>,
  elsewhere: Elsewhere,
): Transformed {
  const spelled = bySide((side) => given[side].map(spelledOut));
  const replacesRoot = bySide((side) => spelled[side].flat().some(({ type }) => type === 'replace'));
  if (replacesRoot.theirs) return onlyTheirs(given);
  if (replacesRoot.ours) {
    const ours = [
      Object.freeze({
        type: 'replace',
        before: apply(base, given.theirs),
        after: apply(base, given.ours),
      } as const),
    ];
    return { ours: () => ours, theirs: () => EMPTY, dropped: () => [] };
  }

  const sides = bySide((side) => replay(base, spelled[side].flat()));
  const { root, unwrapped, emptySlots } = visibilityOf(interleave(sides));
  const overruled = new Map<MatchNode, string[]>();
  const merged = mergePieces(
    root,
    { versions: bySide((side) => sides[side].matching.after), elsewhere },
    (place, part) => append(overruled, place, part),
  );
  if (base.nodeType === DOCUMENT_NODE && !fitDocument(merged)) return onlyTheirs(given);

  const script = (side: Side): readonly Operation[] =>
    scriptFrom(side, sides[side].matching.after.node, merged, unwrapped);
  const givenIndexes = spelled.ours.flatMap((operations, index) => operations.map(() => index));
  return {
    ours: () => script('theirs'),
    theirs: () => script('ours'),
    dropped: () => [
      ...new Set(
        droppedOperations(sides.ours, { merged, emptySlots, overruled }).map((index) => givenIndexes[index]),
      ),
    ],
  };
}
