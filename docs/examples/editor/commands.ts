// Each command is ordinary DOM code on a draft. It gets the selection and gives the next one.
import type { DraftElement, DraftFragment, DraftNode, DraftText } from 'persistent-dom';
import type { Place, Span } from './places.js';

export type Command = (page: DraftFragment, span: Span<DraftNode>) => Span<DraftNode>;

const caret = (node: DraftNode, offset: number): Span<DraftNode> => ({
  start: { node, offset },
  end: { node, offset },
});
const isText = (node: DraftNode | null): node is DraftText => node?.nodeType === 3;
const textsIn = (node: DraftNode): DraftText[] =>
  isText(node) ? [node] : [...node.childNodes].flatMap(textsIn);
const blockOf = (node: DraftNode): DraftElement => node.parentElement?.closest('p, h2') as DraftElement;

/** Puts an empty Text node at a place. */
function mark(page: DraftFragment, { node, offset }: Place<DraftNode>): DraftText {
  const marker = (page.ownerDocument as NonNullable<DraftNode['ownerDocument']>).createTextNode('');
  if (isText(node)) node.splitText(offset).before(marker);
  else if (node !== page) node.insertBefore(marker, node.childNodes.item(offset));
  else if (offset < page.children.length) page.children[offset].prepend(marker);
  else page.lastElementChild?.append(marker);
  return marker;
}

/** The Text nodes that a selection covers, cut to fit, between two markers. */
function cover(page: DraftFragment, { start, end }: Span<DraftNode>): DraftText[] {
  const last = mark(page, end);
  const first = mark(page, start);
  const texts = textsIn(page);
  return texts.slice(texts.indexOf(first), texts.indexOf(last) + 1);
}

/** Removes empty Text nodes and emptied bold runs, but for the nodes that are still needed. */
function tidy(page: DraftFragment, ...kept: DraftNode[]): void {
  for (const text of textsIn(page)) if (text.data === '' && !kept.includes(text)) text.remove();
  for (const bold of page.querySelectorAll('b:empty')) if (!bold.hasChildNodes()) bold.remove();
}

/** Moves a node and all that follows it in `ancestor` into a copy of that, which it gives. */
function splitBefore(node: DraftNode, ancestor: DraftElement): DraftElement {
  const parent = node.parentElement as DraftElement;
  const copy = parent.cloneNode();
  while (node.nextSibling) copy.append(node.nextSibling);
  copy.prepend(node);
  parent.after(copy);
  return parent === ancestor ? copy : splitBefore(copy, ancestor);
}

export const type =
  (typed: string): Command =>
  (page, span) => {
    const { start, end } = span;
    if (isText(start.node) && start.node === end.node) {
      start.node.replaceData(start.offset, end.offset - start.offset, typed);
      return caret(start.node, start.offset + typed.length);
    }
    const texts = cover(page, span);
    const [first, blocks] = [texts[0], [...page.children]];
    const [top, bottom] = [blockOf(first), blockOf(texts[texts.length - 1])];
    for (const text of texts) text.data = '';
    if (top !== bottom) top.append(...bottom.childNodes);
    for (const block of blocks.slice(blocks.indexOf(top) + 1, blocks.indexOf(bottom) + 1)) block.remove();
    first.data = typed;
    tidy(page, first);
    return caret(first, typed.length);
  };

export const newParagraph: Command = (page, span) => {
  const marker = mark(page, type('')(page, span).start);
  const block = splitBefore(marker, blockOf(marker));
  block.ownerDocument?.renameNode(block, block.namespaceURI, 'p');
  tidy(page, marker);
  return caret(marker, 0);
};

export const toggleBold: Command = (page, span) => {
  const texts = cover(page, span).filter((text) => text.data !== '');
  const boldOf = (text: DraftText) => text.parentElement?.closest('b');
  const isBold = texts.every(boldOf);
  for (const text of texts) {
    const bold = boldOf(text);
    if (bold && isBold) {
      const middle = splitBefore(text, bold);
      if (text.nextSibling) splitBefore(text.nextSibling, middle);
      middle.replaceWith(text);
    } else if (!bold) {
      const wrapper = text.ownerDocument?.createElement('b') as DraftElement;
      text.replaceWith(wrapper);
      wrapper.append(text);
    }
  }
  const last = texts.at(-1);
  if (!last) return span;
  tidy(page);
  return { start: { node: texts[0], offset: 0 }, end: { node: last, offset: last.length } };
};
