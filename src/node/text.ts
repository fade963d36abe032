/** The text of nodes: reading it, and cutting and joining it with its spelling. */
import { CDATA_SECTION_NODE, TEXT_NODE } from './constants.js';
import { describeNode, fail } from './errors.js';
import { childrenOf, finish, list, revise } from './records.js';
import { marksOf, marksOutside, shiftMark, spliceSpelling, withData, withMarks } from './spelling.js';
import type { AttributeNode, CdataNode, DataNode, Mark, TextNode, TreeNode } from './types.js';

/** Whether a node is a Text node or a CDATA section. */
export function isTextual(node: TreeNode): node is TextNode | CdataNode {
  return node.nodeType === TEXT_NODE || node.nodeType === CDATA_SECTION_NODE;
}

/** Whether a string holds nothing but XML's white space. */
export function isSpace(text: string): boolean {
  return /^[ \t\n\r]*$/.test(text);
}

/** The text in some nodes and their descendants, but for the Text nodes that `skip` picks. */
export function textIn(
  nodes: readonly TreeNode[],
  skip?: (text: TextNode, parent: TreeNode) => boolean,
): string {
  let text = '';
  const pending = [...nodes].reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTextual(node)) {
      text += node.data;
    } else if ('childNodes' in node) {
      const children = childrenOf(node);
      for (let i = children.length - 1; i >= 0; i--) {
        const child = children[i];
        if (!(child.nodeType === TEXT_NODE && skip?.(child, node))) pending.push(child);
      }
    }
  }
  return text;
}

/** The DOM's `textContent`. */
export function textOf(node: TreeNode): string | null {
  if ('data' in node) return node.data;
  if ('value' in node) return node.value;
  return 'childNodes' in node && !('contentType' in node) ? textIn([node]) : null;
}

/** One stretch of a string, and what takes its place. */
export interface Splice {
  readonly offset: number;
  readonly count: number;
  readonly inserted: string;
}

const isLowSurrogate = (text: string, index: number): boolean => (text.charCodeAt(index) & 0xfc00) === 0xdc00;

/** The smallest splice that turns one string into another without parting a surrogate pair. */
export function spliceBetween(before: string, after: string): Splice {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  if (start > 0 && (isLowSurrogate(before, start) || isLowSurrogate(after, start))) start--;
  let end = 0;
  while (end < shorter - start && before[before.length - end - 1] === after[after.length - end - 1]) end++;
  if (end > 0 && isLowSurrogate(before, before.length - end)) end--;
  return {
    offset: start,
    count: before.length - end - start,
    inserted: after.slice(start, after.length - end),
  };
}

/** Refuses a stretch that starts outside a node's data. */
export function checkOffset(node: DataNode, offset: number, count = 0): void {
  if (count < 0) fail('IndexSizeError', `Can't take ${count} characters of ${describeNode(node)}`);
  if (offset < 0 || offset > node.data.length) {
    fail(
      'IndexSizeError',
      `Offset ${offset} is outside ${describeNode(node)}, whose length is ${node.data.length}`,
    );
  }
}

/** The DOM Standard's "replace data". */
export function spliceData<N extends DataNode>(node: N, { offset, count, inserted }: Splice): N {
  const removed = node.data.slice(offset, offset + count);
  if (removed === inserted) return node;
  const data = node.data.slice(0, offset) + inserted + node.data.slice(offset + count);
  return withData(node, data, spliceSpelling(node, offset, removed.length, inserted.length));
}

/** Sets a node's data. What the old and new data have in common keeps its spelling. */
export function setData<N extends DataNode>(node: N, data: string): N {
  if (data === node.data) return node;
  return node.spelling?.marks
    ? spliceData(node, spliceBetween(node.data, data))
    : withData(node, data, node.spelling);
}

/** The two halves of a node. User data stays with the first. */
export function splitData<N extends TextNode | CdataNode>(node: N, offset: number): [N, N] {
  const marks = marksOutside(marksOf(node), offset, offset);
  const early = marks.filter((mark) => mark.offset < offset);
  const late = marks.slice(early.length).map((mark) => shiftMark(mark, -offset));
  const blank = finish({ nodeType: node.nodeType, data: '' } as N);
  return [
    withData(node, node.data.slice(0, offset), withMarks(node.spelling, early)),
    withData(blank, node.data.slice(offset), withMarks(undefined, late)),
  ];
}

/** The first of a run of nodes, with the data of all. */
export function joinData<N extends TextNode | CdataNode>(run: readonly N[]): N {
  const marks: Mark[] = [];
  let data = '';
  run.forEach((node, index) => {
    let kept = marksOf(node);
    if (index > 0) kept = marksOutside(kept, 0, 0);
    if (index < run.length - 1) kept = marksOutside(kept, node.data.length, node.data.length);
    for (const mark of kept) marks.push(shiftMark(mark, data.length));
    data += node.data;
  });
  return withData(run[0], data, withMarks(run[0].spelling, marks));
}

/** An attribute with a new plain value. It counts as specified from then on. */
export function withValue(attribute: AttributeNode, value: string): AttributeNode {
  if (value === attribute.value && attribute.specified !== false && !attribute.childNodes) return attribute;
  const { offset, count, inserted } = spliceBetween(attribute.value, value);
  const spelling = spliceSpelling(attribute, offset, count, inserted.length);
  return revise(attribute, { value, spelling, childNodes: undefined, specified: undefined });
}

/** An attribute with new children, which are only stored if they are more than one plain text. */
export function withValueNodes(attribute: AttributeNode, children: readonly TreeNode[]): AttributeNode {
  const [first] = children;
  const isPlain =
    !first || (children.length === 1 && first.nodeType === TEXT_NODE && first.data && !first.userData);
  const value = textIn(children);
  return revise(attribute, {
    value,
    childNodes: isPlain ? undefined : (list(children) as AttributeNode['childNodes']),
    spelling: withMarks(attribute.spelling, isPlain && first ? marksOf(first) : []),
    specified: value === attribute.value ? attribute.specified : undefined,
  });
}
