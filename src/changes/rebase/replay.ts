/** One side's operations, made on the base and told as boundaries. */

import type { TreeNode } from '../../core/node/types.js';
import type { Working } from '../../core/working/working.js';
import { recognize } from '../boundaries/recognize.js';
import type { IdentityMatching } from '../diff/identity-matching.js';
import { matchByIdentity } from '../diff/identity-matching.js';
import { Applier } from '../operations/apply.js';
import type { Operation } from '../operations/operation.js';
import { TrackingEditor } from '../operations/tracking-editor.js';
import type { SideChange } from './interleave.js';

export interface Replay extends SideChange {
  readonly operations: readonly Operation[];
  /** The nodes that each operation is about. */
  readonly subjects: readonly (readonly Working[])[];
  readonly matching: IdentityMatching;
}

function subjectsOf(root: Working, operation: Operation): Working[] {
  if (operation.type === 'replace') return [];
  if (operation.type === 'move') return [root.descend(operation.from)];
  const node = root.descend(operation.path);
  return 'nodes' in operation
    ? operation.nodes.map((_, i) => node.children.at(operation.index + i) as Working)
    : [node];
}

/** The operations have to fit the base, and must not replace the root. */
export function replay(base: TreeNode, operations: readonly Operation[]): Replay {
  const editor = new TrackingEditor(base);
  const applier = new Applier(editor);
  const subjects = operations.map((operation) => {
    const known = operation.type === 'insert' ? null : subjectsOf(editor.root, operation);
    applier.apply(operation);
    return known ?? subjectsOf(editor.root, operation);
  });
  const matching = matchByIdentity(base, editor);
  return { base: matching.before, change: recognize(matching), operations, subjects, matching };
}
