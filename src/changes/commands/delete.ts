/** Deleting a range: first what is in it, then the boundary between the lines at its ends. */

import { isElement } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { groupAdjacent } from '../../core/util/sequences.js';
import { preorder, visitPreorder } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import type { Editor } from '../operations/editor.js';
import type { Operation } from '../operations/operation.js';
import { runCommand } from './command.js';
import { childrenBetween, contentBounds, keepSpaces, removeNode } from './halves.js';
import { branchesOf, canJoinLines, isUnseen, joinLines, lineAt } from './lines.js';
import { comparePlaces, lengthOf, outsideEntities, type Place, type PointLike, placesOf } from './places.js';
import {
  holdsNoTags,
  isBlock,
  isCell,
  isColumn,
  isControl,
  isHtml,
  isParagraph,
  isProperties,
  isRow,
  isRowGroup,
  isTable,
  isWordElement,
  spansRows,
} from './vocabulary.js';
import { restoreUnpaired, unpairedIn } from './word-pairs.js';

/** Removes siblings that are in order, with one operation for each run of them. */
function removeAll(editor: Editor, nodes: readonly Working[]): void {
  for (const run of groupAdjacent(nodes, (previous, node) => node.index === previous.index + 1)) {
    editor.remove(run[0].parent as Working, run[0].index, run.length);
  }
}

/** Whether a node is a cell, a row or a group of rows, or a content control around one. */
const isTablePart = (node: Working): boolean =>
  preorder([node], (at) => (isControl(at.record) ? at.children.all() : [])).some(
    (at) => isCell(at) || isRow(at.record) || isRowGroup(at.record),
  );

/** The last paragraph, or content control around one. In XML a cell keeps it, as Word demands. */
const lastParagraphIn = (node: Working): Working[] =>
  isHtml(node.record)
    ? []
    : node.children
        .all()
        .filter(({ record }) => isParagraph(record) || isControl(record))
        .slice(-1);

/** Removes what is in a part of a table, but for its rows, its cells and their last paragraphs. */
function emptyCells(editor: Editor, part: Working): void {
  visitPreorder([part], (node) => {
    const children = node.children.all();
    const parts = children.filter(isTablePart);
    const keepsParagraph = isCell(node) || (isControl(node.record) && parts.length === 0);
    const kept = keepsParagraph ? lastParagraphIn(node) : parts;
    const staying = new Set(kept);
    removeAll(
      editor,
      children.filter((child) => !staying.has(child) && !describesParent(child)),
    );
    return kept;
  });
}

const describesParent = ({ record }: Working): boolean => isProperties(record) || isColumn(record);

/** The paragraph that a cell of Word has to end with, unless what comes before an index ends with one. */
function closingParagraph(node: Working, index: number): Working | undefined {
  if (!isCell(node) || !isWordElement(node.record)) return undefined;
  const before = childrenBetween(node, 0, index).findLast(({ record }) => !isUnseen(record));
  return before && !isTable(before.record) ? undefined : lastParagraphIn(node)[0];
}

/** Deletes a part of one node. A table that is only partly in the range keeps its columns. */
function deleteIn(editor: Editor, node: Working, from: number, to: number): void {
  if ('data' in node.record) {
    editor.splice(node, { offset: from, count: to - from, inserted: '' });
    return;
  }
  const children = childrenBetween(node, from, to).filter((child) => !describesParent(child));
  const keepsRows =
    children.some(({ record }) => isRow(record)) && preorder([node.record], childrenOf).some(spansRows);
  const closing = closingParagraph(node, from);
  const isGrid = (child: Working): boolean =>
    child === closing ||
    isCell(child) ||
    isRowGroup(child.record) ||
    (isTablePart(child) && (keepsRows || isRow(node.record)));
  const grid = children.filter(isGrid);
  removeAll(
    editor,
    children.filter((child) => !isGrid(child)),
  );
  for (const part of grid) emptyCells(editor, part);
}

/** What is between two places, as parts of the nodes around them, in document order. */
function partsBetween(start: Place, end: Place): [node: Working, from: number, to: number][] {
  const [left, right] = branchesOf(start.node, end.node);
  const from = (inner?: Working): number => (inner ? inner.index + 1 : start.offset);
  const to = (inner?: Working): number => (inner ? inner.index : end.offset);
  type Part = [Working, number, number];
  return [
    ...left.map((node, depth): Part => [node, from(left[depth + 1]), lengthOf(node)]).reverse(),
    [left[0]?.parent ?? start.node, from(left[0]), to(right[0])],
    ...right.map((node, depth): Part => [node, 0, to(right[depth + 1])]),
  ];
}

function deleteBetween(editor: Editor, start: Place, end: Place): void {
  const parts = partsBetween(start, end);
  const marks = unpairedIn(parts.flatMap(([node, from, to]) => childrenOf(node.record).slice(from, to)));
  for (const part of parts) deleteIn(editor, ...part);
  restoreUnpaired(editor, marks, start, {
    node: end.node,
    offset: end.node === start.node ? start.offset : contentBounds(end.node)[0],
  });
}

function isEmpty(node: Working): boolean {
  const [from, to] = isElement(node.record) ? contentBounds(node) : [0, lengthOf(node)];
  return from === to;
}

/** The text and the inline elements that a place is in, the innermost first, unless they are empty already. */
function inlineAround({ node }: Place): Working[] {
  const nodes: Working[] = [];
  for (let at = node; at.isChild && !isBlock(at) && !holdsNoTags(at.record); at = at.parent as Working) {
    if (!isEmpty(at) && (isElement(at.record) || isTextual(at.record))) nodes.push(at);
  }
  return nodes;
}

/**
 * The operations that delete what is in a range, and join the blocks at its ends. Its ends may be in either order.
 * An inline element that this empties goes too. A table's cells are emptied, and never joined.
 *
 * @example
 * const range = { start: { path: [0, 0, 0], offset: 1 }, end: { path: [0, 1, 0], offset: 1 } };
 * apply(doc, deleteRange(doc, range)); // <r><p>ab</p><p>cd</p></r> becomes <r><p>ad</p></r>
 */
export function deleteRange(
  root: TreeNode,
  range: { readonly start: PointLike; readonly end: PointLike },
): List<Operation> {
  return runCommand(root, (editor) => {
    const ends = placesOf(editor.root, range);
    if (comparePlaces(...ends) === 0) return;
    const [start, end] = ends.map(outsideEntities);
    if (comparePlaces(start, end) >= 0) return;
    const [first, second] = [lineAt(start), lineAt(end)];
    const joins = first && second && canJoinLines(first, second);
    const inline = [start, end].flatMap(inlineAround);

    deleteBetween(editor, start, end);
    for (const node of inline) if (node.parent && isEmpty(node)) removeNode(editor, node);
    for (const node of inline) if (node.parent) keepSpaces(editor, node);
    if (joins) joinLines(editor, first, second, { keepsSpace: true });
  });
}
