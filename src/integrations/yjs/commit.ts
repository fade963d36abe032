/**
 * Writes operations so that the tree is then exactly what they make of it.
 *
 * What is shown depends on more than the writer sees. To empty a paragraph that another has removed hides it, and to
 * remove a root element shows its hidden rival. So the tree is read again after writing, and what differs is written too.
 */

import { recognize } from '../../changes/boundaries/recognize.js';
import { diff } from '../../changes/diff/diff.js';
import { matchByIdentity } from '../../changes/diff/identity-matching.js';
import { applyTo } from '../../changes/operations/apply.js';
import type { Operation } from '../../changes/operations/operation.js';
import { TrackingEditor } from '../../changes/operations/tracking-editor.js';
import { spelledOut } from '../../changes/rebase/transform.js';
import { isIdentical } from '../../core/node/equality.js';
import { EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { ChangeWriter } from './change-writer.js';
import { type ItemWriter, NODES } from './item-writer.js';
import { MarkWriter } from './mark-writer.js';
import type { View } from './pieces.js';
import type { TreeReader } from './reader.js';

/** Operations that were made on the present tree. */
export interface Edit {
  readonly editor: TrackingEditor;
  /** As they were made, complete. */
  readonly operations: readonly Operation[];
  readonly after: TreeNode;
}

/** A correction may itself show or hide something, and so need another. Two are usual at most. */
const MAX_CORRECTIONS = 8;

export function editOf(before: TreeNode, operations: readonly Operation[]): Edit {
  const editor = new TrackingEditor(before, { isLogged: true });
  applyTo(editor, operations);
  return { editor, operations: editor.log as Operation[], after: editor.root.snapshot() };
}

const replacesRoot = ({ operations }: Edit): boolean => operations.some(({ type }) => type === 'replace');

function writeOnce(reader: TreeReader, writer: ItemWriter, given: Edit): void {
  const root = reader.root as View;
  const edit = replacesRoot(given) ? editOf(root.record, given.operations.flatMap(spelledOut)) : given;
  if (replacesRoot(edit)) {
    const marks = new MarkWriter(reader, writer);
    marks.remove(root);
    marks.write();
    writer.insertNodes(null, [edit.after], NODES);
  } else {
    const matching = matchByIdentity(root.record, edit.editor);
    new ChangeWriter(reader, writer, recognize(matching)).write(matching.before);
  }
  reader.refresh();
}

/** False if the tree could not be brought to what the edit made. */
export function writeEdit(reader: TreeReader, writer: ItemWriter, edit: Edit): boolean {
  writeOnce(reader, writer, edit);
  for (let round = 0; reader.root && round < MAX_CORRECTIONS; round++) {
    const { record } = reader.root;
    const rest = isIdentical(record, edit.after) ? EMPTY : diff(record, edit.after);
    if (rest.length === 0) return true;
    writeOnce(reader, writer, editOf(record, rest));
  }
  return false;
}
