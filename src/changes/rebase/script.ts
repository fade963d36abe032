/**
 * The operations from one side's version to the merged tree. They may be rebased again, so `recognize` has to find in them
 * what the other side did: a move where it moved, and no move where it only split, joined, wrapped or unwrapped.
 */

import { isFragment } from '../../core/node/guards.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { EMPTY } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { preorder, visitPreorder } from '../../core/util/walk.js';
import { Layers } from '../boundaries/layers.js';
import { operationsFor } from '../diff/edit-script.js';
import type { Matching, Motion, TextMatch } from '../diff/match-node.js';
import { addSegments, DISPLACED, expandedChildren, MatchNode, pair, STILL } from '../diff/match-node.js';
import type { Operation } from '../operations/operation.js';
import type { Side } from '../three-way/sides.js';
import { otherSide } from '../three-way/sides.js';
import { charactersOf } from './merged.js';
import type { MergedNode, VisiblePiece } from './visible.js';

/** The matching of a side's version with the merged tree. */
function matchWith(
  side: Side,
  version: TreeNode,
  merged: MergedNode,
  unwrapped: ReadonlySet<MatchNode>,
): Matching {
  const roots = { before: new MatchNode(version, null, -1), after: new MatchNode(merged.record, null, -1) };
  // The side's own places are matched with the base already, so this matching needs new ones.
  const copies = new Map<MatchNode, MatchNode>();
  const copyOf = (place: MatchNode): MatchNode => {
    const way: MatchNode[] = [];
    for (let at: MatchNode | null = place; at && !copies.has(at); at = at.parent) way.push(at);
    for (const inner of way.reverse()) {
      const parent = inner.parent && copies.get(inner.parent);
      copies.set(
        inner,
        !parent ? roots.before : inner.index < 0 ? parent.expandContent() : parent.expand()[inner.index],
      );
    }
    return copies.get(place) as MatchNode;
  };
  const motionOf = ({ movedBy }: VisiblePiece): Motion => (movedBy.has(otherSide(side)) ? DISPLACED : STILL);

  const matches: TextMatch[] = [];
  const texts: Matching[] = [];
  visitPreorder<[MergedNode, MatchNode]>([[merged, roots.after]], ([node, after]) => {
    const identity = node.identities[side];
    const before = identity && copyOf(identity);
    const isLeaf = !node.pieces[0].piece.items;
    after.motion = motionOf(node.pieces[0]);
    if ('data' in node.record && !isLeaf) {
      let to = 0;
      for (const { characters, piece } of charactersOf(node)) {
        const { length, places } = characters;
        const place = places[side];
        if (place)
          matches.push({
            before: copyOf(place.text),
            after,
            from: place.offset,
            to,
            length,
            motion: motionOf(piece),
          });
        to += length;
      }
      if (before) texts.push({ before, after });
      return EMPTY;
    }
    if (before) pair(before, after);
    if (isLeaf || !hasOwnChildren(node.record)) return EMPTY;
    before?.expand();
    const children = after.expand().toReversed();
    return node.children.map((child) => [
      child,
      isFragment(child.record) ? after.expandContent() : (children.pop() as MatchNode),
    ]);
  });
  addSegments(matches, texts);
  for (const [place, copy] of copies) copy.isUnwrapped = copy.isUnmatched && unwrapped.has(place);
  return roots;
}

/** Marks what a reader of the plain script would take for moved, though it was only split off and joined or unwrapped. */
function addStopovers(matching: Matching): void {
  const staying = preorder([matching.after], expandedChildren)
    .slice(1)
    .filter(({ motion }) => motion === STILL)
    .flatMap(
      (after): readonly Matching[] =>
        after.segments ?? (after.partner ? [{ before: after.partner, after }] : EMPTY),
    );
  const layers = new Layers(matching.before, staying);
  for (const { before, after } of staying) after.hadStopover ||= layers.isMove(before, after);
}

export function scriptFrom(
  side: Side,
  version: TreeNode,
  merged: MergedNode,
  unwrapped: ReadonlySet<MatchNode>,
): List<Operation> {
  const matching = matchWith(side, version, merged, unwrapped);
  addStopovers(matching);
  return operationsFor(matching.before, matching.after);
}
