/** Joining an element to the one before it. */

import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isElement } from '../../core/node/guards.js';
import type { List, PathStep, TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup, preservesSpace } from '../../core/tree/indentation.js';
import { ancestry } from '../../core/util/walk.js';
import { type Direction, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { checkUnlocked } from '../operations/apply.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { childrenBetween, joinElements, removeNode } from './halves.js';
import { canJoinLines, haveSameName, isUnseen, joinLines, lineAt } from './lines.js';
import { contentAt } from './places.js';
import { isBlank, isBlock, isFiller, isNamedBlock, isTable, isVoid } from './vocabulary.js';

/** The sibling before an element, past those that show nothing and are not of its kind. */
function contentBefore(element: Working): Working | null {
  let at = sibling(element, -1);
  while (at && isUnseen(at.record) && !haveSameName(at, element)) at = sibling(at, -1);
  return at;
}

/** The innermost block that an element ends with, or going backwards begins with: for a list, an item. */
function blockAtEdge(element: Working, direction: Direction): Working {
  for (let at = element; ; ) {
    const edge = at.children
      .all()
      .filter(({ record }) => !isUnseen(record))
      .at(direction > 0 ? -1 : 0);
    if (!edge || !isNamedBlock(edge) || isTable(at.record)) return at;
    at = edge;
  }
}

/** Removes the white space that only lays out the seam between two elements. Between inline ones it parts words. */
function removeIndentation(editor: Editor, first: Working, second: Working): void {
  const parent = first.parent as Working;
  const isLayout =
    isBlock(first) && isBlock(second) && !ancestry(parent).some(({ record }) => preservesSpace(record));
  const blanks = childrenBetween(parent, first.index + 1, second.index).filter(
    ({ record }) => isFiller(record, parent.record) || isLayout,
  );
  const isIndented = (node: Working, index: number): boolean =>
    holdsOnlyMarkup(node.record) &&
    isBlank(node.children.recordAt(index)) &&
    node.children.all().some(isBlock);
  const last = first.children.length - 1;
  if (isLayout && isIndented(first, last) && isIndented(second, 0))
    blanks.push(first.children.at(last) as Working);
  for (const node of blanks) if (isBlank(node.record)) removeNode(editor, node);
}

/**
 * The operations that join the element at a path to the one before it, as Backspace does at its start. That one keeps
 * its name and attributes. Indentation between the two goes, and a comment there stays in its place in the text.
 * A paragraph after a list joins the last item. Throws if there is no element to join to.
 *
 * @example
 * apply(doc, joinAt(doc, [0, 1])); // <r><p>a</p><p>b</p></r> becomes <r><p>ab</p></r>
 */
export function joinAt(root: TreeNode, path: readonly PathStep[]): List<Operation> {
  return runCommand(root, (editor) => {
    const second = contentAt(editor.root, path);
    const refuse: (reason: string) => never = (reason) =>
      fail(
        'HierarchyRequestError',
        `Can't join ${describeNode(second.record)} at ${describePath(path)}: ${reason}`,
      );
    if (!isElement(second.record)) refuse('it is not an element');
    checkUnlocked(second);
    const first = contentBefore(second) ?? refuse('there is no element before it');
    if (!isElement(first.record)) refuse(`${describeNode(first.record)} is before it, and not an element`);

    const isOfAKind = haveSameName(first, second);
    const [top, bottom] = isOfAKind ? [first, second] : [blockAtEdge(first, 1), blockAtEdge(second, -1)];
    for (const { record } of [top, bottom]) {
      if (isVoid(record) || (!isOfAKind && isTable(record)))
        refuse(`${describeNode(record)} can't hold text`);
    }
    const isLevel = (top === first) === (bottom === second);
    const upper = isLevel ? null : lineAt({ node: top, offset: top.children.length });
    const lower = isLevel ? null : lineAt({ node: bottom, offset: 0 });
    const joinsLines = upper && lower && canJoinLines(upper, lower);
    removeIndentation(editor, first, second);
    if (joinsLines) joinLines(editor, upper, lower);
    else joinElements(editor, first, second);
  });
}
