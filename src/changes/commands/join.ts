/** Joining an element to the one before it. */

import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isElement } from '../../core/node/guards.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, List, PathStep, TreeNode } from '../../core/node/types.js';
import { holdsOnlyMarkup, preservesSpace } from '../../core/tree/indentation.js';
import { ancestry } from '../../core/util/walk.js';
import { type Direction, elementOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { checkUnlocked } from '../operations/apply.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { childrenBetween, joinElements, removeNode } from './halves.js';
import { canJoinLines, haveSameName, isUnseen, joinLines, lineAt, wouldEnd } from './lines.js';
import { contentAt } from './places.js';
import {
  holdsNoTags,
  isBlock,
  isFiller,
  isHidden,
  isHtml,
  isNamedBlock,
  isPicture,
  isRow,
  isRowGroup,
  isTable,
  isVoid,
} from './vocabulary.js';

/** The sibling before an element, past those that show nothing and are not of its kind. */
function contentBefore(element: Working): Working | null {
  let at = sibling(element, -1);
  while (at && (isUnseen(at.record) || isHidden(at.record)) && !haveSameName(at, element))
    at = sibling(at, -1);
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

/** The name of an element's last child that is a block, or going backwards its first: `li` for any list. */
function nameOfEdgeBlock(element: Working, direction: Direction): string | undefined {
  const edge = element.children
    .all()
    .filter(isNamedBlock)
    .at(direction > 0 ? -1 : 0);
  return edge && elementOf(edge).nodeName;
}

/** Whether an element can neither take the text of one of another kind, nor give its own to that. */
const holdsNoProse = (node: TreeNode): boolean => isTable(node) || isPicture(node) || holdsNoTags(node);

const holdsRowsOrCells = ({ record }: Working): boolean => isRow(record) || isRowGroup(record);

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
      if (isVoid(record) || (record as ElementNode).content || (!isOfAKind && holdsNoProse(record)))
        refuse(`${describeNode(record)} can't hold text`);
    }
    if (
      isHtml(first.record) !== isHtml(second.record) &&
      [first, second].every(({ record }) => (record as ElementNode).namespaceURI)
    )
      refuse(`${describeNode(first.record)} is of another vocabulary`);
    if (holdsRowsOrCells(first) !== holdsRowsOrCells(second))
      refuse('only one of the two holds rows or cells');
    // Two lists become one, but of other blocks only the lines at the seam do.
    const isLevel = isOfAKind || nameOfEdgeBlock(first, 1) === nameOfEdgeBlock(second, -1);
    const upper = isLevel ? null : lineAt({ node: top, offset: top.children.length });
    const lower = isLevel ? null : lineAt({ node: bottom, offset: 0 });
    const joinsLines = upper && lower && canJoinLines(upper, lower);
    if (!joinsLines && wouldEnd(first, second.children.all()))
      refuse(`in HTML, ${describeNode(first.record)} can't hold what is in it`);
    removeIndentation(editor, first, second);
    if (joinsLines) joinLines(editor, upper, lower);
    else joinElements(editor, first, second);
  });
}
