import type { TreeNode } from '../../core/node/types.js';
import type { Operation } from './operation.js';

/** What the latest edit made, for the commit that usually follows it. Only one, so that a log of operations keeps no trees. */
let latest: WeakMap<readonly Operation[], readonly [before: TreeNode, after: TreeNode]> | undefined;

/** Takes note that a frozen list of an editor's operations leads from one tree to another. */
export function noteOutcome(before: TreeNode, operations: readonly Operation[], after: TreeNode): void {
  latest = new WeakMap();
  if (operations.length > 0) latest.set(operations, [before, after]);
}

export function knownOutcome(root: TreeNode, operations: readonly Operation[]): TreeNode | undefined {
  const outcome = latest?.get(operations);
  return outcome?.[0] === root ? outcome[1] : undefined;
}
