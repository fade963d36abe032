/** The text of nodes: reading it, and cutting and joining it with its spelling. */

import type { Run } from '../util/diff-sequences.js';
import { computeBottomUp, visitPreorder } from '../util/walk.js';
import { CDATA_SECTION_NODE, TEXT_NODE } from './constants.js';
import { describeNode, fail } from './errors.js';
import { childrenOf, EMPTY, finish, list, revise } from './records.js';
import { joinRopes, makeRope, marksIn, type Rope, ropeAfter, ropeBefore, spliceRope } from './rope.js';
import { carriedMarks, marksOf, withData, withMarks } from './spelling.js';
import type { AttributeNode, CdataNode, DataNode, Spelling, TextNode, TreeNode } from './types.js';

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
  visitPreorder(nodes, (node) => {
    if (isTextual(node)) text += node.data;
    if (!('childNodes' in node)) return EMPTY;
    const children = childrenOf(node);
    return skip ? children.filter((child) => child.nodeType !== TEXT_NODE || !skip(child, node)) : children;
  });
  return text;
}

const MAX_TEXT = 2 ** 28;
const sharedTexts = new WeakMap<TreeNode, string | null>();

function joinTexts(nodes: readonly TreeNode[]): string | null {
  let text = '';
  for (const node of nodes) {
    const part = isTextual(node) ? node.data : 'childNodes' in node ? sharedTexts.get(node) : '';
    if (typeof part !== 'string' || text.length + part.length > MAX_TEXT) return null;
    text += part;
  }
  return text;
}

/** Like `textIn`, but a node that stands many times is read once. `null` if no string could be that long. */
export function sharedText(nodes: readonly TreeNode[]): string | null {
  const isRead = (node: TreeNode): boolean => !('childNodes' in node) || sharedTexts.has(node);
  for (const root of nodes)
    computeBottomUp(root, childrenOf, isRead, (node) => sharedTexts.set(node, joinTexts(childrenOf(node))));
  return joinTexts(nodes);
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

/** The splices, last first, that change all of a text but for the runs that it has in common with `after`. */
export function splicesAround(runs: readonly Run[], length: number, after: string): Splice[] {
  const splices: Splice[] = [];
  let [offset, done] = [0, 0];
  for (const run of [...runs, { from: length, to: after.length, length: 0 }]) {
    if (run.from > offset || run.to > done)
      splices.push({ offset, count: run.from - offset, inserted: after.slice(done, run.to) });
    [offset, done] = [run.from + run.length, run.to + run.length];
  }
  return splices.reverse();
}

/** An equal string that, unlike a slice, doesn't keep a longer one alive. In V8 the argument becomes such a one too. */
export function unsliced(text: string): string {
  // V8 copies a shorter slice, and an engine stores the name of a property whole.
  return text.length < 13 ? text : Object.keys({ __proto__: null, [text]: null })[0];
}

/** A character that is read and not kept would be optimized away. */
const lastRead = /* @__PURE__ */ new Uint16Array(1);

/**
 * The same text, in one piece. V8 keeps a concatenation as a tree of its pieces, at 32 bytes each, until a character
 * is read. Reading one lets the pieces be collected while that is cheap.
 */
export function flattened(text: string): string {
  lastRead[0] = text.charCodeAt(0);
  return text;
}

export const ropeOf = (node: DataNode): Rope => makeRope(node.data, marksOf(node));

/** A copy of a node with the text and the marks of a rope. */
export function withRope<N extends DataNode>(node: N, rope: Rope): N {
  return withData(node, rope.data, withMarks(node.spelling, marksIn(rope)));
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
  const [rope, end] = [ropeOf(node), offset + removed.length];
  const marks = carriedMarks(marksIn(rope, offset, end), removed, inserted);
  return withRope(node, spliceRope(rope, offset, end, makeRope(inserted, marks)));
}

/** Sets a node's data. What the old and new data have in common keeps its spelling. */
export function setData<N extends DataNode>(node: N, data: string): N {
  return data === node.data ? node : withData(node, data, spellingFor(node, node.data, data));
}

function spellingFor(node: TreeNode, before: string, after: string): Spelling | undefined {
  const marks = node.spelling?.marks;
  return marks ? withMarks(node.spelling, carriedMarks(marks, before, after)) : node.spelling;
}

/** The two halves of a node. User data stays with the first. */
export function splitData<N extends TextNode | CdataNode>(node: N, offset: number): [N, N] {
  const rope = ropeOf(node);
  const blank = finish({ nodeType: node.nodeType, data: '' } as N);
  return [withRope(node, ropeBefore(rope, offset)), withRope(blank, ropeAfter(rope, offset))];
}

/** The first of a run of nodes, with the data of all. */
export function joinData<N extends TextNode | CdataNode>(run: readonly N[]): N {
  return withRope(run[0], run.map(ropeOf).reduce(joinRopes));
}

export const isHigh = (code: number): boolean => (code & 0xfc00) === 0xd800;
export const isLow = (code: number): boolean => (code & 0xfc00) === 0xdc00;

/** A Text node among its siblings, changed so that a surrogate pair that two of them share is whole in the first. */
export function withWholePairs(node: TextNode, siblings: readonly TreeNode[], index: number): TextNode {
  const { data } = node;
  if (data === '') return node;
  const startsLow = isLow(data.charCodeAt(0));
  const endsHigh = isHigh(data.charCodeAt(data.length - 1));
  if (!startsLow && !endsHigh) return node;
  const beside = (direction: 1 | -1): string => {
    for (let at = index + direction; siblings[at]?.nodeType === TEXT_NODE; at += direction) {
      const other = (siblings[at] as TextNode).data;
      if (other !== '') return direction > 0 ? other[0] : other.slice(-1);
    }
    return '';
  };
  const rest = startsLow && isHigh(beside(-1).charCodeAt(0)) ? data.slice(1) : data;
  return setData(node, endsHigh && isLow(beside(1).charCodeAt(0)) ? rest + beside(1) : rest);
}

/** An attribute with a new plain value. It counts as specified from then on. */
export function withValue(attribute: AttributeNode, value: string): AttributeNode {
  if (value === attribute.value && attribute.specified !== false && !attribute.childNodes) return attribute;
  const spelling = spellingFor(attribute, attribute.value, value);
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

/** Whether a node is a Text node of nothing but white space. */
export const isBlank = (node: TreeNode | undefined): node is TextNode =>
  node?.nodeType === TEXT_NODE && isSpace(node.data);
