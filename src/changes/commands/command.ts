/** What every command begins and ends with. A command changes a working tree, and gives the operations of that. */

import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';

export function runCommand(root: TreeNode, change: (editor: Editor) => void): List<Operation> {
  const editor = new Editor(own(root, 'the root'), { isLogged: true });
  change(editor);
  return list(editor.log as Operation[]);
}
