/** Which of our operations the merged tree doesn't wholly show. */

import { isElement } from '../../core/node/guards.js';
import { isBlank, isTextual } from '../../core/node/text.js';
import { preorder } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import { MatchNode } from '../diff/match-node.js';
import type { Operation } from '../operations/operation.js';
import { partFor } from './own-fields.js';
import type { Slot } from './pieces.js';
import { keptBy } from './pieces.js';
import type { Replay } from './replay.js';
import type { MergedNode } from './visible.js';

/** What is needed to tell, all by the places of our own matching. */
export interface Outcome {
  readonly merged: MergedNode;
  readonly emptySlots: readonly Slot[];
  /** The names, attributes and fields of each node where their value stands. */
  readonly overruled: ReadonlyMap<MatchNode, readonly string[]>;
}

/** A new element around old content, with no attribute. Nothing is lost with it when that content goes. */
const isBareWrapper = ({ holdsMatched, node }: MatchNode): boolean =>
  holdsMatched && isElement(node) && node.attributes.length === 0;

export function droppedOperations(
  { operations, subjects, matching }: Replay,
  { merged, emptySlots, overruled }: Outcome,
): number[] {
  /** For each node of our version that is in the merged tree, the node of our version that its parent there is. */
  const parents = new Map<MatchNode | null, MatchNode | null>([[merged.identities.ours, null]]);
  /** The nodes of the base that we removed or joined to another, and that are still there. */
  const remaining = new Set<MatchNode | null>();
  /** Our nodes that they removed, and that came back around what we put in. */
  const revived = new Set<MatchNode | null>();
  for (const { children, identities, pieces } of preorder([merged], (node) => node.children)) {
    for (const child of children) parents.set(child.identities.ours, identities.ours);
    const isUnjoined = pieces.every(({ piece }) => keptBy('ours', piece)?.isJoined);
    for (const { piece } of pieces) {
      if (piece.fates.ours === 'removed' || isUnjoined) remaining.add(piece.whole.place);
      if (piece.fates.theirs === 'removed') revived.add(keptBy('ours', piece)?.after ?? null);
    }
  }
  const unmoved = new Set(emptySlots.map(({ move }) => (move instanceof MatchNode ? move : move.after)));

  function isDropped(operation: Operation, subject: Working): boolean {
    if (operation.type === 'remove')
      return matching.beforeOf(subject) !== null && remaining.has(matching.beforeOf(subject));
    const place = matching.afterOf(subject);
    if (!place || isBlank(place.node)) return false;
    const isGone = !parents.has(place) && !isTextual(place.node);
    const lacks = (part: string): boolean => isGone || (overruled.get(place)?.includes(part) ?? false);
    switch (operation.type) {
      case 'insert':
        return (isGone && !isBareWrapper(place)) || revived.has(place.parent);
      case 'move':
        return isGone || (unmoved.has(place) && parents.get(place) !== place.parent);
      case 'splice':
        return operation.insert !== '' && (isGone || revived.has(place));
      case 'attribute':
        return [operation.before, operation.after].some(
          (attribute) => attribute && lacks(partFor(attribute)),
        );
      case 'rename':
        return lacks('name');
      case 'set':
        return operation.field !== 'spelling' && lacks(operation.field);
      case 'split':
      case 'merge':
      case 'replace':
        return false;
    }
  }
  return operations.flatMap((operation, index) =>
    subjects[index].some((subject) => isDropped(operation, subject)) ? index : [],
  );
}
