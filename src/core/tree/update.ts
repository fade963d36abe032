/** Changing nodes inside a tree, and copying only the way from each change up to the root. */

import { expectFunction, wrongType } from '../node/arguments.js';
import { flatten } from '../node/builders.js';
import { DOCUMENT_FRAGMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { describeNode, describePath, fail, rethrow } from '../node/errors.js';
import { checkAttributes, checkChildren, checkWritable, hasOwnChildren } from '../node/hierarchy.js';
import { own, ownAttribute } from '../node/own.js';
import { childrenOf, makeFragment, revise, withAttributes } from '../node/records.js';
import type { ContentNode, ElementNode, FragmentNode, PathStep, TextNode, TreeNode } from '../node/types.js';
import { foldTree } from '../util/walk.js';
import { defaultFor } from './attributes.js';
import { type NewChildren, setChildren, spliceChildren } from './children.js';
import { type Cursor, cursorAt, expectPath, follow, indexOfStep, makeCursor, pathTo } from './cursor.js';

/** What takes a node's place: a node, several, or `null` for nothing. */
export type Replacement = NewChildren | null;

/** The nodes that take the place of `old`. A fragment dissolves, unless it replaces a fragment. */
function nodesOf(replacement: Replacement, old: TreeNode): readonly TreeNode[] {
  if (replacement === old) return [old];
  if (replacement === undefined || (replacement as unknown) === false) {
    wrongType("the function's result", 'a node, several, or null', replacement);
  }
  if (old.nodeType !== DOCUMENT_FRAGMENT_NODE) return flatten(replacement);
  if ((replacement as TreeNode | null)?.nodeType === DOCUMENT_FRAGMENT_NODE) {
    return [own(replacement as TreeNode)];
  }
  const fragment = makeFragment(flatten(replacement) as ContentNode[]);
  checkChildren(fragment, fragment.childNodes);
  return [fragment];
}

function onlyRoot(nodes: readonly TreeNode[], old: TreeNode): TreeNode {
  if (nodes.length === 1) return nodes[0];
  return fail(
    'HierarchyRequestError',
    `Can't replace the root, ${describeNode(old)}, by ${nodes.length} nodes`,
  );
}

function replaceAttribute(element: ElementNode, index: number, nodes: readonly TreeNode[]): ElementNode {
  const attributes = [...element.attributes];
  const fallback = nodes.length === 0 ? defaultFor(attributes[index]) : undefined;
  if (fallback === attributes[index]) return element;
  attributes.splice(index, 1, ...(fallback ? [fallback] : nodes.map((node) => ownAttribute(node as never))));
  checkAttributes(element, attributes);
  return withAttributes(element, attributes);
}

function replaceAt(parent: TreeNode, step: PathStep, nodes: readonly TreeNode[]): TreeNode {
  if (typeof step === 'number') return spliceChildren(parent, step, 1, nodes);
  if (step === 'content') return revise(parent as ElementNode, { content: nodes[0] as never });
  return replaceAttribute(parent as ElementNode, indexOfStep(step), nodes);
}

/** Replaces the root by what `fn` makes of it, which may be of another type. */
export function updateAt<Root extends TreeNode, N extends TreeNode = Root, New extends Replacement = Root>(
  root: Root,
  path: readonly [],
  fn: (node: N) => New,
): New extends string ? TextNode : New extends Root | Exclude<TreeNode, FragmentNode> ? New : TreeNode;
/** Replaces the node at a path by what `fn` makes of it. */
export function updateAt<Root extends TreeNode, N extends TreeNode = TreeNode>(
  root: Root,
  path: readonly PathStep[],
  fn: (node: N) => Replacement,
): Root;
export function updateAt<Root extends TreeNode, N extends TreeNode = TreeNode>(
  root: Root,
  path: readonly PathStep[],
  fn: (node: N) => Replacement,
): Root {
  const steps = expectPath(path);
  expectFunction(fn, 'fn');
  const spine: TreeNode[] = [own(root, 'the root')];
  for (let depth = 0; depth < steps.length; depth++) spine.push(follow(spine[depth], steps, depth));
  const target = spine[steps.length];
  const replacement = fn(target as N);
  let depth = steps.length;
  try {
    let nodes = nodesOf(replacement, target);
    for (; depth > 0; depth--) {
      if (nodes.length === 1 && nodes[0] === spine[depth]) return spine[0] as Root;
      nodes = [replaceAt(spine[depth - 1], steps[depth - 1], nodes)];
    }
    return onlyRoot(nodes, spine[0]) as Root;
  } catch (error) {
    return rethrow(error, `Can't update the node at ${describePath(steps)}`);
  }
}

/** What became of one child, or of a template's content. */
interface Edit {
  readonly index: number;
  readonly nodes: readonly TreeNode[];
}

function applyEdits(parent: TreeNode, edits: readonly Edit[]): TreeNode {
  if (edits.length === 0) return parent;
  if (edits[0].index < 0) return applyEdits(replaceAt(parent, 'content', edits[0].nodes), edits.slice(1));
  if (edits.length === 1) return replaceAt(parent, edits[0].index, edits[0].nodes);
  checkWritable(parent);
  let next = 0;
  const children = childrenOf(parent).flatMap((child, index) =>
    edits[next]?.index === index ? edits[next++].nodes : child,
  );
  checkChildren(parent, children);
  return setChildren(parent, children);
}

/** Gets a node whose descendants are already changed, and the cursor of its place in the old tree. */
export type Rewriter<N extends TreeNode = TreeNode> = (node: N, cursor: Cursor<N>) => Replacement;

/** Rebuilds a tree from the bottom up. It goes only where `below` leads, which gives cursors in order. */
export function rewrite(root: Cursor, below: (cursor: Cursor) => readonly Cursor[], fn: Rewriter): TreeNode {
  const isReal = (edit: Edit | null): edit is Edit => edit !== null;
  const edit = foldTree<Cursor, Edit | null>(root, below, (cursor, edits) => {
    const node = located(cursor, () => applyEdits(cursor.node, edits.filter(isReal)));
    const replacement = fn(node, cursor);
    const nodes = located(cursor, () => nodesOf(replacement, node));
    if (cursor === root) return { index: cursor.index, nodes: [onlyRoot(nodes, node)] };
    return nodes.length === 1 && nodes[0] === cursor.node ? null : { index: cursor.index, nodes };
  });
  return (edit as Edit).nodes[0];
}

function located<T>(cursor: Cursor, step: () => T): T {
  try {
    return step();
  } catch (error) {
    return rethrow(error, `Can't update the node at ${describePath(pathTo(cursor))}`);
  }
}

/** The cursors at a node's template content and children. */
export function partsBelow(cursor: Cursor): Cursor[] {
  const { node } = cursor;
  const cursors: Cursor[] = childrenOf(node).map((child, index) => makeCursor(child, cursor, index));
  return node.nodeType === ELEMENT_NODE && node.content
    ? [makeCursor(node.content, cursor, -1), ...cursors]
    : cursors;
}

/** The same, but for what is read-only or is only an attribute's value. */
export function writablePartsBelow(cursor: Cursor): Cursor[] {
  return hasOwnChildren(cursor.node) ? partsBelow(cursor) : [];
}

/**
 * Replaces every node by what `fn` makes of it, children before their parent and the root last.
 * Attributes and the read-only content of entity references are not visited.
 */
export function transform<Root extends TreeNode>(root: Root, fn: Rewriter): Root {
  expectFunction(fn, 'fn');
  return rewrite(cursorAt(root), writablePartsBelow, fn) as Root;
}
