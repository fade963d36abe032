/** Rebasing operations. `transform.ts` says how two changes are brought together, and `separate.ts` why that is cheap. */

import { expectFunction, expectOptions } from '../../core/node/arguments.js';
import { rethrow } from '../../core/node/errors.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { applyTo } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { ownOperations } from '../operations/operation.js';
import { changeOf, rebaseOver } from './separate.js';

/** Options of `rebase`. */
export interface RebaseOptions {
  /** Hears of each operation that could not be made wholly as it was meant, with its index. */
  readonly onDrop?: (operation: Operation, index: number) => void;
}

/** An editor that has made some operations, and logged them with all that their inverses need. */
function editorAfter(base: TreeNode, operations: readonly Operation[], what: string): Editor {
  const editor = new Editor(base, { isLogged: true });
  try {
    applyTo(editor, operations);
  } catch (error) {
    rethrow(error, `${what} doesn't fit the base`);
  }
  return editor;
}

/**
 * Operations that were made on `base`, changed so that they apply after `over` and do what was meant. Nothing that either
 * side put in is lost, doubled or out of order. Where both changed one thing, `over` stands.
 */
export function rebase(
  base: TreeNode,
  operations: readonly Operation[],
  over: readonly Operation[],
  options?: RebaseOptions,
): List<Operation> {
  const { onDrop } = expectOptions(options);
  if (onDrop !== undefined) expectFunction(onDrop, 'onDrop');
  const [root, ours] = [own(base, 'the base'), ownOperations(operations)];
  editorAfter(root, ours, 'operations');
  const theirs = editorAfter(root, over, 'over');
  const rebased = rebaseOver(theirs.root, ours, changeOf(theirs.log as Operation[]));
  if (onDrop) for (const index of rebased.dropped()) onDrop(ours[index], index);
  return list([...rebased.ours]);
}
