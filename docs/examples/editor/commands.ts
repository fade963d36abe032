// What each key does, in terms of the library's commands.
// The page is a list of paragraphs and headings, which hold text and bold text.

import {
  apply,
  childNodes,
  type ElementNode,
  type FragmentNode,
  HTML_NAMESPACE,
  inNamespace,
  isText,
  mapRange,
  nodeAt,
  type Operation,
  type Point,
  type PointRange,
  text,
  textContent,
} from 'persistent-dom';
import { deleteRange, splitAt, unwrapRanges, wrapRanges } from 'persistent-dom/commands';

/** One step for undo, as it grows: its operations, and the page and the selection after them. */
export class Step {
  readonly operations: Operation[] = [];

  constructor(
    public page: FragmentNode,
    public range: PointRange,
  ) {}

  add(operations: readonly Operation[]): void {
    this.operations.push(...operations);
    this.page = apply(this.page, operations);
    this.range = mapRange(this.range, operations, { followMoves: true });
  }

  select(start: Point, end = start): void {
    this.range = { start, end };
  }
}

export type Command = (step: Step) => void;

/** A paragraph to paste. */
export type Line = { data: string; bold: boolean }[];

const h = inNamespace(HTML_NAMESPACE);

/** Select All gives a range around the blocks. Every command wants one in them. */
export const enterBlocks: Command = (step) => {
  if (step.page.childNodes.length === 0) step.add([{ type: 'insert', path: [], index: 0, nodes: [h('p')] }]);
  const blocks = step.page.childNodes;
  const endOf = (index: number) => ({ path: [index], offset: childNodes(blocks[index]).length });
  let { start, end } = step.range;
  const isCaret = start.path.length + end.path.length === 0 && start.offset === end.offset;
  if (start.path.length === 0)
    start = start.offset < blocks.length ? { path: [start.offset], offset: 0 } : endOf(start.offset - 1);
  if (end.path.length === 0) end = isCaret ? start : endOf(end.offset - 1);
  step.select(start, end);
};

/** Makes the selection bold or plain. Without `bold`, it becomes bold unless all of it is. */
export const setBold =
  (bold?: boolean): Command =>
  (step) => {
    const wrapping = wrapRanges(step.page, [step.range], h('b'));
    step.add((bold ?? wrapping.length > 0) ? wrapping : unwrapRanges(step.page, [step.range], 'b'));
  };

const deleteSelection: Command = (step) => {
  step.add(deleteRange(step.page, step.range));
  step.select(step.range.start);
};

/** Puts text at the start of the selection, and gives its range. */
function insert(step: Step, data: string): PointRange {
  const { path, offset } = step.range.start;
  if (isText(nodeAt(step.page, path))) {
    step.add([{ type: 'splice', path, offset, remove: '', insert: data }]);
    return { start: { path, offset }, end: { path, offset: offset + data.length } };
  }
  step.add([{ type: 'insert', path, index: offset, nodes: [text(data)] }]);
  const inserted = [...path, offset];
  return { start: { path: inserted, offset: 0 }, end: { path: inserted, offset: data.length } };
}

/** Replaces the selection by text. Without `bold`, that is as bold as the place is. */
export const type =
  (data: string, bold?: boolean): Command =>
  (step) => {
    if (data === '') {
      deleteSelection(step);
      return;
    }
    const isCaret = JSON.stringify(step.range.start) === JSON.stringify(step.range.end);
    // The text goes in first, since bold that a deletion empties is removed.
    const { start, end } = insert(step, data);
    if (!isCaret) step.add(deleteRange(step.page, { start: end, end: step.range.end }));
    step.select(start, end);
    if (bold !== undefined) setBold(bold)(step);
    step.select(step.range.end);
  };

export const newParagraph: Command = (step) => {
  deleteSelection(step);
  const index = Number(step.range.start.path[0]);
  step.add(splitAt(step.page, step.range.start, 'p, h2'));
  // A heading's text stays a heading if Enter is pressed at its start. The other half is a paragraph.
  const [first, second] = step.page.childNodes.slice(index, index + 2).map(textContent);
  const path = [first === '' && second !== '' ? index : index + 1];
  const before = nodeAt<ElementNode>(step.page, path);
  if (before.localName !== 'p') step.add([{ type: 'rename', path, before, after: h('p') }]);
  step.select({ path: [index + 1], offset: 0 });
};

export const paste =
  (lines: Line[]): Command =>
  (step) => {
    for (const [index, line] of lines.entries()) {
      if (index > 0) newParagraph(step);
      for (const { data, bold } of line) type(data, bold)(step);
    }
  };
