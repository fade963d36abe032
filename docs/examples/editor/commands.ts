// Each command is ordinary DOM code on a draft. It gets the selection as a range, and leaves the next one in it.
// The page is a list of paragraphs and headings, which hold text and bold text.

import {
  type DraftElement,
  type DraftNode,
  type DraftRange,
  type DraftText,
  HTML_NAMESPACE,
  inNamespace,
  isText,
  text,
} from 'persistent-dom';

export type Command = (range: DraftRange) => void;

/** A paragraph to paste. */
export type Line = { data: string; bold: boolean }[];

const h = inNamespace(HTML_NAMESPACE);
const closest = (node: DraftNode, selector: string) =>
  (isText(node) ? node.parentElement : (node as DraftElement))?.closest(selector);
const blockOf = (node: DraftNode) => closest(node, 'p, h2') as DraftElement;
const textsIn = (node: DraftNode): DraftText[] =>
  isText(node) ? [node] : [...node.childNodes].flatMap(textsIn);

/** Select All gives a range around the blocks. Every command wants one in them. */
export function enterBlocks(range: DraftRange, page: DraftNode): void {
  if (!page.hasChildNodes()) page.appendChild(h('p'));
  const { startContainer, startOffset, endContainer, endOffset, collapsed } = range;
  const endOf = (index: number) =>
    [page.childNodes[index], page.childNodes[index].childNodes.length] as const;
  if (startContainer === page && startOffset < page.childNodes.length)
    range.setStart(page.childNodes[startOffset], 0);
  else if (startContainer === page) range.setStart(...endOf(startOffset - 1));
  if (collapsed) range.collapse(true);
  else if (endContainer === page) range.setEnd(...endOf(endOffset - 1));
}

function removeEmpty(block: DraftElement): void {
  for (const node of textsIn(block)) if (node.data === '') node.remove();
  for (const bold of block.querySelectorAll('b')) if (!bold.hasChildNodes()) bold.remove();
}

/** Moves what is after a range in `parent` to a new sibling of that. */
function splitAfter(range: DraftRange, parent: DraftElement, name: string): DraftElement {
  const rest = range.cloneRange();
  rest.collapse(false);
  rest.setEnd(parent, parent.childNodes.length);
  const sibling = parent.insertAdjacentElement('afterend', h(name)) as DraftElement;
  sibling.append(rest.extractContents());
  return sibling;
}

function deleteSelection(range: DraftRange): void {
  const { startContainer, startOffset, endContainer } = range;
  const [top, bottom] = [blockOf(startContainer), blockOf(endContainer)];
  range.deleteContents();
  range.setEnd(startContainer, startOffset);
  if (top === bottom) return;
  while (bottom.firstChild) top.append(bottom.firstChild);
  bottom.remove();
}

/** The Text nodes in a range, cut to fit. */
function cutOut(range: DraftRange): DraftText[] {
  const { startContainer: first, startOffset, endContainer: last, endOffset } = range;
  if (isText(last) && endOffset > 0 && endOffset < last.length) last.splitText(endOffset);
  if (isText(first) && startOffset > 0 && startOffset < first.length)
    range.setStart(first.splitText(startOffset), 0);
  const isCovered = (node: DraftText) =>
    node.length > 0 && range.isPointInRange(node, 0) && range.isPointInRange(node, node.length);
  return textsIn(range.commonAncestorContainer).filter(isCovered);
}

const isBold = (node: DraftNode) => Boolean(closest(node, 'b'));

/** Makes the selection bold or plain. Without `bold`, it becomes bold unless all of it is. */
export const setBold =
  (bold?: boolean): Command =>
  (range) => {
    const texts = cutOut(range);
    const wanted = bold ?? !texts.every(isBold);
    for (const node of texts.filter((one) => isBold(one) !== wanted)) {
      range.selectNode(node);
      const parent = node.parentElement as DraftElement;
      if (wanted) {
        range.surroundContents(h('b'));
      } else {
        if (node.nextSibling) splitAfter(range, parent, 'b');
        parent.after(node);
        if (!parent.hasChildNodes()) parent.remove();
      }
    }
    const last = texts.at(-1);
    if (!last) return;
    range.setStart(texts[0], 0);
    range.setEnd(last, last.length);
  };

/** Replaces the selection by text. Without `bold`, that is as bold as the place is. */
export const type =
  (data: string, bold?: boolean): Command =>
  (range) => {
    deleteSelection(range);
    const { startContainer: node, startOffset: offset } = range;
    if (isText(node)) {
      node.insertData(offset, data);
      range.setEnd(node, offset + data.length);
    } else {
      range.selectNodeContents(node.insertBefore(text(data), node.childNodes.item(offset)));
    }
    if (bold !== undefined) setBold(bold)(range);
    range.collapse(false);
    removeEmpty(blockOf(range.startContainer));
  };

export const newParagraph: Command = (range) => {
  deleteSelection(range);
  const block = blockOf(range.startContainer);
  const head = range.cloneRange();
  head.setStart(block, 0);
  if (String(head) === '' && block.textContent !== '') {
    // At its start a block stays what it is, a heading too.
    block.before(h('p'));
  } else {
    const next = splitAfter(range, block, 'p');
    removeEmpty(next);
    range.setStart(next, 0);
  }
  removeEmpty(block);
};

export const paste =
  (lines: Line[]): Command =>
  (range) => {
    for (const [index, line] of lines.entries()) {
      if (index > 0) newParagraph(range);
      for (const { data, bold } of line) type(data, bold)(range);
    }
  };
