import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isElement } from '../../core/node/guards.js';
import type { List, PathStep, TreeNode } from '../../core/node/types.js';
import { sibling } from '../../core/working/navigation.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { joinElements } from './halves.js';
import { contentAt } from './places.js';

/** The operations that join the element at a path to the one before it, as Backspace does at its start. */
export function joinAt(root: TreeNode, path: readonly PathStep[]): List<Operation> {
  return runCommand(root, (editor) => {
    const second = contentAt(editor.root, path);
    const first = sibling(second, -1);
    if (!first || !isElement(first.record) || !isElement(second.record)) {
      fail('HierarchyRequestError', `Can't join ${describeNode(second.record)} at ${describePath(path)}`);
    }
    joinElements(editor, first, second);
  });
}
