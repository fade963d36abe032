/**
 * Keeps a merge from doubling an ID. That could happen where an element is cut in two, or where a removed one comes back
 * around an insertion while another has its ID: the one that replaced it, or its own return around an earlier insertion.
 */

import { childrenOf, withAttributes } from '../../core/node/records.js';
import type { AttributeNode, ElementNode, TreeNode } from '../../core/node/types.js';
import { idsOf } from '../../core/tree/read.js';
import { preorder } from '../../core/util/walk.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import type { Operation } from '../operations/operation.js';
import type { BySide } from '../three-way/sides.js';
import { bySide, SIDES } from '../three-way/sides.js';
import type { MergedNode } from './visible.js';

/** How often each ID stands in some records. */
function countIds(records: readonly TreeNode[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { value } of records.flatMap(idsOf)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The records of a version that either side may have changed or inserted. */
function changedRecords(version: MatchNode): TreeNode[] {
  return preorder([version], expandedChildren).flatMap(({ node, changed, isUnmatched }) =>
    isUnmatched && !changed ? preorder([node], childrenOf) : node,
  );
}

/** Gives their operations outside the part that is merged. */
export type Elsewhere = () => readonly Operation[];

/** What the merged tree is held against. */
export interface Surroundings {
  /** The roots of the sides' versions. */
  readonly versions: BySide<MatchNode>;
  readonly elsewhere: Elsewhere;
}

/**
 * Takes an ID from merged elements until it stands no more often than on either side. It stays on those that have it in
 * their version, unless we removed them. `onLoss` hears of each that goes.
 */
export function dropExtraIds(
  nodes: readonly MergedNode[],
  { versions, elsewhere }: Surroundings,
  onLoss: (node: MergedNode, id: AttributeNode) => void,
): void {
  const isLeaf = ({ pieces }: MergedNode): boolean => pieces[0].piece.items === null;
  const mayLose = ({ identities: { theirs }, pieces }: MergedNode, { value }: AttributeNode): boolean =>
    !theirs ||
    pieces.every(({ piece }) => piece.fates.ours === 'removed') ||
    !idsOf(theirs.node).some((id) => id.value === value);
  const suspects = nodes.flatMap((node) =>
    isLeaf(node) ? [] : idsOf(node.record).flatMap((id) => (mayLose(node, id) ? { node, id } : [])),
  );
  if (suspects.length === 0) return;

  const allowed = bySide((side) => countIds(changedRecords(versions[side])));
  const counts = countIds(
    nodes.flatMap((node) =>
      isLeaf(node) && node.pieces[0].piece.whole.side ? preorder([node.record], childrenOf) : node.record,
    ),
  );
  const inserted = elsewhere().flatMap((operation) => (operation.type === 'insert' ? operation.nodes : []));
  const outside = countIds(preorder(inserted, childrenOf));
  for (const { node, id } of suspects.reverse()) {
    const count = counts.get(id.value) as number;
    if (
      count + (outside.get(id.value) ?? 0) <=
      Math.max(1, ...SIDES.map((side) => allowed[side].get(id.value) ?? 0))
    )
      continue;
    counts.set(id.value, count - 1);
    const element = node.record as ElementNode;
    node.record = withAttributes(
      element,
      element.attributes.filter((attribute) => attribute !== id),
    );
    onLoss(node, id);
  }
}
