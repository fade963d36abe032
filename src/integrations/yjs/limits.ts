/** Holds a change against the limits before any of it is written. */

import type { Operation } from '../../changes/operations/operation.js';
import { partOf } from '../../core/node/equality.js';
import { isElement } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { computeBottomUp } from '../../core/util/walk.js';
import type { Limits } from '../../formats/shared/limits.js';
import { Budget, limitOf } from '../../formats/shared/limits.js';

export interface Size {
  /** How many nodes a tree has, and how many elements deep it is. */
  readonly size: number;
  readonly depth: number;
}

export function measure(root: TreeNode): Size {
  const partsOf = (node: TreeNode): readonly TreeNode[] =>
    'childNodes' in node ? [...partOf(node, 'content'), ...childrenOf(node)] : EMPTY;
  const known = new Map<TreeNode, Size>();
  computeBottomUp(
    root,
    partsOf,
    (node) => known.has(node),
    (node) => {
      const parts = partsOf(node).map((part) => known.get(part) as Size);
      known.set(node, {
        size: parts.reduce((sum, { size }) => sum + size, 1 + partOf(node, 'attributes').length),
        depth: parts.reduce((most, { depth }) => Math.max(most, depth), 0) + Number(isElement(node)),
      });
    },
  );
  return known.get(root) as Size;
}

export function checkSize({ size, depth }: Size, limits: Limits): void {
  const budget = new Budget(limits);
  budget.addNodes(size);
  budget.checkDepth(depth);
}

/** A size that a tree can't have passed by some operations. */
function upperBound(before: Size, operations: readonly Operation[]): Size {
  let { size, depth } = before;
  for (const operation of operations) {
    if (operation.type === 'replace') return { size: Infinity, depth: Infinity };
    if (operation.type === 'move') depth += Math.max(0, operation.to.length - operation.from.length + 1);
    else if (operation.type === 'split' || operation.type === 'attribute') size++;
    else if (operation.type === 'insert') {
      for (const inserted of operation.nodes.map(measure)) {
        size += inserted.size;
        depth = Math.max(depth, operation.path.length + 1 + inserted.depth);
      }
    }
  }
  return { size, depth };
}

/** Throws a `LimitError` if operations have made too large a tree. Only a tree near a limit is measured whole. */
export function checkChange(
  before: Size,
  operations: readonly Operation[],
  after: TreeNode,
  limits: Limits,
): void {
  const { size, depth } = upperBound(before, operations);
  if (size > limitOf(limits, 'maxNodes') || depth > limitOf(limits, 'maxDepth'))
    checkSize(measure(after), limits);
}
