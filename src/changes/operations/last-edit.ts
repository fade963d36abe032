/**
 * The tree that the latest `editWithOperations` made, so that the `commit` which usually follows needn't apply the
 * operations again. That saves a third of a keystroke's time.
 */

import type { TreeNode } from '../../core/node/types.js';
import type { Operation } from './operation.js';

/** Only one edit is kept, so that a log of operations keeps no trees alive. */
let latest: WeakMap<readonly Operation[], readonly [before: TreeNode, after: TreeNode]> | undefined;

/** Takes note that a frozen list of an editor's operations leads from one tree to another. */
export function rememberEdit(before: TreeNode, operations: readonly Operation[], after: TreeNode): void {
  latest = new WeakMap();
  if (operations.length > 0) latest.set(operations, [before, after]);
}

export function rememberedResult(root: TreeNode, operations: readonly Operation[]): TreeNode | undefined {
  const trees = latest?.get(operations);
  return trees?.[0] === root ? trees[1] : undefined;
}
