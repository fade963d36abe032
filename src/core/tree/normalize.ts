/**
 * `normalize`, as a pure function.
 *
 * Every record it looks at is sealed as normal afterwards. An edit then seals each new ancestor with the index of
 * the one child that changed. So after an edit it goes straight down to the change, and looks at nothing else.
 */
import { expectBoolean, expectOptions } from '../node/arguments.js';
import { ATTRIBUTE_NODE, ELEMENT_NODE, TEXT_NODE } from '../node/constants.js';
import { hasOwnChildren } from '../node/hierarchy.js';
import { own } from '../node/own.js';
import { childrenOf, list, makeText, withChild, withChildren } from '../node/records.js';
import { NORMAL, type NormalState, normalStateOf, seal, updateSeal } from '../node/seal.js';
import { joinData, setData, withValue, withValueNodes } from '../node/text.js';
import type { AttributeNode, ElementNode, FragmentNode, TextNode, TreeNode } from '../node/types.js';

/** Options of `normalize`. */
export interface NormalizeOptions {
  /** Also composes Text nodes and attribute values to Unicode's NFC, after merging. */
  readonly characters?: boolean;
}

/** Records whose text is known to be composed. */
const composed = new WeakSet<TreeNode>();

/** Whether a record is known to be normal, without a look inside it. */
export function isKnownNormal(node: TreeNode, characters: boolean): boolean {
  return characters ? composed.has(node) : normalStateOf(node) === NORMAL;
}

function compose(node: TextNode): TextNode {
  return setData(node, node.data.normalize('NFC'));
}

/** The one node for the Text nodes from `start` up to `end`, of which the first is not empty. */
function mergeRun(nodes: readonly TreeNode[], start: number, end: number): TextNode {
  let data = '';
  for (let i = start; i < end; i++) {
    const text = nodes[i] as TextNode;
    if (text.spelling || text.userData) return joinRun(nodes.slice(start, end) as TextNode[]);
    data += text.data;
  }
  return data.length === (nodes[start] as TextNode).data.length ? (nodes[start] as TextNode) : makeText(data);
}

function joinRun(run: TextNode[]): TextNode {
  return run.slice(1).some(({ data }) => data !== '') ? joinData(run) : run[0];
}

/**
 * Merges adjacent Text nodes and drops empty ones, in a list that the caller gives up.
 * Gives `undefined` if there was nothing to do.
 */
function mergeText(nodes: TreeNode[], characters: boolean): TreeNode[] | undefined {
  let isChanged = false;
  let kept = 0;
  for (let index = 0; index < nodes.length; ) {
    const start = index++;
    let node = nodes[start];
    if (node.nodeType === TEXT_NODE) {
      if (node.data === '') continue;
      while (index < nodes.length && nodes[index].nodeType === TEXT_NODE) index++;
      if (index > start + 1) node = mergeRun(nodes, start, index);
      if (characters) node = compose(node);
      isChanged ||= node !== nodes[start];
    }
    nodes[kept++] = node;
  }
  // Not `length = kept`, which calls into V8's runtime and keeps the spare room.
  if (kept < nodes.length) return kept === 1 ? [nodes[0]] : nodes.slice(0, kept);
  return isChanged ? nodes : undefined;
}

export function normalizeAttribute(attribute: AttributeNode, characters: boolean): AttributeNode {
  if (!attribute.childNodes) {
    const value = characters ? attribute.value.normalize('NFC') : attribute.value;
    return value === attribute.value ? attribute : withValue(attribute, value);
  }
  const children = mergeText([...attribute.childNodes], characters);
  return children ? withValueNodes(attribute, children) : attribute;
}

function normalizeAttributes({ attributes }: ElementNode, characters: boolean): ElementNode['attributes'] {
  let copy: AttributeNode[] | undefined;
  for (let i = 0; i < attributes.length; i++) {
    const attribute = normalizeAttribute(attributes[i], characters);
    if (attribute === attributes[i]) continue;
    copy ??= [...attributes];
    copy[i] = attribute;
  }
  return copy ? list(copy) : attributes;
}

/** A node whose parts are being normalized. */
interface OpenNode {
  readonly node: TreeNode;
  readonly parent: OpenNode | null;
  /** A copy of the children that is changed in place, and after them a template's content. */
  readonly parts: TreeNode[];
  index: number;
  isChanged: boolean;
}

function open(node: TreeNode, parent: OpenNode | null): OpenNode {
  const { childNodes, content } = node as ElementNode;
  const parts: TreeNode[] = [...childNodes];
  if (content) parts.push(content);
  return { node, parent, parts, index: 0, isChanged: false };
}

function close({ node, parts, isChanged }: OpenNode, characters: boolean): TreeNode {
  const element = node.nodeType === ELEMENT_NODE ? node : undefined;
  const content = element?.content && (parts.pop() as FragmentNode);
  const children = mergeText(parts, characters) ?? (isChanged ? parts : undefined);
  const attributes = element && normalizeAttributes(element, characters);
  if (content !== element?.content || attributes !== element?.attributes) {
    const childNodes = children ? list(children) : childrenOf(node);
    return seal({ ...node, attributes, childNodes, ...(content && { content }) } as TreeNode, NORMAL);
  }
  if (children) return withChildren(node, children, NORMAL);
  updateSeal(node, NORMAL);
  return node;
}

/** Looks at every part of a node, and enters those that are not known to be normal. */
function normalizeParts(root: TreeNode, { characters = false } = {}): TreeNode {
  for (let frame = open(root, null); ; ) {
    if (frame.index < frame.parts.length) {
      const part = frame.parts[frame.index++];
      if (hasOwnChildren(part) && !isKnownNormal(part, characters)) frame = open(part, frame);
      continue;
    }
    const result = close(frame, characters);
    if (characters) composed.add(result);
    const { parent, node } = frame;
    if (!parent) return result;
    parent.parts[parent.index - 1] = result;
    parent.isChanged ||= result !== node;
    frame = parent;
  }
}

/** Goes straight down for as long as the seals name the one child that may not be normal. */
function normalizeAlongSeals(root: TreeNode): TreeNode {
  const spine: TreeNode[] = [];
  let node = root;
  for (
    let state = normalStateOf(node) as NormalState;
    state >= 0;
    state = normalStateOf(node) as NormalState
  ) {
    spine.push(node);
    node = childrenOf(node)[state];
  }
  let result = normalStateOf(node) === NORMAL ? node : normalizeParts(node);
  for (let parent = spine.pop(); parent; node = parent, parent = spine.pop()) {
    if (result === node) updateSeal(parent, NORMAL);
    result = result === node ? parent : withChild(parent, normalStateOf(parent) as NormalState, result);
  }
  return result;
}

function normalizeTree(root: TreeNode, characters: boolean): TreeNode {
  if (root.nodeType === ATTRIBUTE_NODE) return normalizeAttribute(root, characters);
  if (root.nodeType === TEXT_NODE && characters) return compose(root);
  if (!hasOwnChildren(root) || isKnownNormal(root, characters)) return root;
  return characters ? normalizeParts(root, { characters }) : normalizeAlongSeals(root);
}

export function wantsCharacters(options: NormalizeOptions | undefined): boolean {
  return options !== undefined && expectBoolean(expectOptions(options).characters ?? false, 'characters');
}

/**
 * Merges adjacent Text nodes and drops empty ones, at full depth and in attributes too. Returns its
 * argument if that is normal already, and otherwise a tree that shares every unchanged subtree.
 */
export function normalize<N extends TreeNode>(node: N, options?: NormalizeOptions): N {
  return normalizeTree(own(node), wantsCharacters(options)) as N;
}

/** Whether `normalize` would find nothing to do. */
export function isNormalized(node: TreeNode, options?: NormalizeOptions): boolean {
  const owned = own(node);
  return normalizeTree(owned, wantsCharacters(options)) === owned;
}
