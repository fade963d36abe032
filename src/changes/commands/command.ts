/** What every command begins and ends with. A command changes a working tree, and gives the operations of that. */

import { own } from '../../core/node/own.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { withoutIds } from '../../core/tree/read.js';
import { transform } from '../../core/tree/update.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';

export function runCommand(root: TreeNode, change: (editor: Editor) => void): List<Operation> {
  const editor = new Editor(own(root, 'the root'), { isLogged: true });
  change(editor);
  return editor.operations;
}

/** A node for its second and later places in one document. */
export const copyWithoutIds = <N extends TreeNode>(node: N): N => transform(node, (part) => withoutIds(part));
