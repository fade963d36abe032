/**
 * Places in a tree. A node doesn't know where it stands, and may stand in many places, so a place is
 * a path or a cursor and never a node's identity.
 */

import { expectArray, isObject, wrongType } from '../node/arguments.js';
import { ATTRIBUTE_NODE, DOCUMENT_FRAGMENT_NODE, DOCUMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { describeNode, describePath, fail, rethrow } from '../node/errors.js';
import { checkChild } from '../node/hierarchy.js';
import { isTrusted, own, ownShallow } from '../node/own.js';
import { childrenOf, list } from '../node/records.js';
import { shapeOf } from '../node/shapes.js';
import type { DocumentNode, List, Path, PathStep, TreeNode } from '../node/types.js';
import { undraft } from '../util/immer.js';
import { rootOf } from '../util/walk.js';

/** A node and where it stands. */
export interface Cursor<N extends TreeNode = TreeNode> {
  /** The record itself. One record can stand in many places, and the cursor says which is meant. */
  readonly node: N;
  /** The parent, an attribute's element or a content's template. `null` at the root. */
  readonly parent: Cursor | null;
  /** The position among the parent's children or attributes. -1 for the root and for a template's content. */
  readonly index: number;
}

export function makeCursor<N extends TreeNode>(node: N, parent: Cursor | null, index: number): Cursor<N> {
  return Object.freeze({ node, parent, index });
}

export function isPathStep(step: unknown): step is PathStep {
  return Number.isInteger(step) || step === 'content' || (typeof step === 'string' && /^@\d+$/.test(step));
}

export function expectPath(path: unknown): readonly PathStep[] {
  const steps = expectArray(undraft(path), 'the path');
  for (const step of steps) {
    if (!isPathStep(step)) wrongType('a step of the path', "an index, 'content' or '@0'", step);
  }
  return steps as readonly PathStep[];
}

export function indexOfStep(step: PathStep): number {
  return typeof step === 'number' ? step : step === 'content' ? -1 : Number(step.slice(1));
}

export function failAtStep(parent: TreeNode, path: readonly PathStep[], depth: number): never {
  const place = `${describeNode(parent)} at ${describePath(path.slice(0, depth))}`;
  const step = path[depth];
  const missing =
    typeof step === 'number' ? `child ${step}` : step === 'content' ? step : `attribute ${step}`;
  return fail('NotFoundError', `There is no node at ${describePath(path)}: ${place} has no ${missing}`);
}

/** The node that `path[depth]` leads to from `parent`. */
export function follow(parent: TreeNode, path: readonly PathStep[], depth: number): TreeNode {
  const step = path[depth];
  let node: TreeNode | undefined;
  if (typeof step === 'number') {
    node = childrenOf(parent)[step];
  } else if (parent.nodeType === ELEMENT_NODE) {
    node = step === 'content' ? parent.content : parent.attributes[indexOfStep(step)];
  }
  return node ?? failAtStep(parent, path, depth);
}

/**
 * The node at a path. `N` is the type that you know it to have, and is not checked. Of a tree that comes from
 * elsewhere, it checks only the way and the result.
 */
export function nodeAt<N extends TreeNode = TreeNode>(root: TreeNode, path: readonly PathStep[]): N;
/** The node at a path. */
export function nodeAt(root: TreeNode, path: readonly PathStep[]): TreeNode;
export function nodeAt(root: TreeNode, path: readonly PathStep[]): TreeNode {
  const steps = expectPath(path);
  let node = undraft(root);
  for (let depth = 0; depth < steps.length; depth++) {
    node = isTrusted(node) ? follow(node, steps, depth) : followUnchecked(node, steps, depth);
  }
  return ownAt(own, node, steps, steps.length);
}

function ownAt(
  check: (node: TreeNode) => TreeNode,
  node: TreeNode,
  path: readonly PathStep[],
  depth: number,
): TreeNode {
  try {
    return check(node);
  } catch (error) {
    if (depth === 0) throw error;
    return rethrow(error, `Below ${describePath(path.slice(0, depth))}`);
  }
}

function followUnchecked(parent: TreeNode, path: readonly PathStep[], depth: number): TreeNode {
  const head = ownAt(ownShallow, parent, path, depth);
  const step = path[depth];
  const isInHead = head.nodeType === ATTRIBUTE_NODE || !('childNodes' in head) || /^@/.test(`${step}`);
  if (isInHead || (step === 'content' && !('content' in head))) return follow(head, path, depth);
  const child = undraft(follow(parent, path, depth));
  if (typeof step === 'number' && isObject(child) && shapeOf(child)) checkChild(head, child, step);
  return child;
}

/** The cursor at a path. `N` is the type that you know its node to have, and is not checked. */
export function cursorAt<N extends TreeNode = TreeNode>(
  root: TreeNode,
  path?: readonly PathStep[],
): Cursor<N>;
/** The cursor at a path. */
export function cursorAt(root: TreeNode, path?: readonly PathStep[]): Cursor;
export function cursorAt(root: TreeNode, path: readonly PathStep[] = []): Cursor {
  const steps = expectPath(path);
  let cursor: Cursor = makeCursor(own(root), null, -1);
  steps.forEach((step, depth) => {
    cursor = makeCursor(follow(cursor.node, steps, depth), cursor, indexOfStep(step));
  });
  return cursor;
}

/** The step that leads to a node at an index among its parent's children or attributes. */
export function stepFor(node: TreeNode, index: number): PathStep {
  if (node.nodeType === ATTRIBUTE_NODE) return `@${index}`;
  return node.nodeType === DOCUMENT_FRAGMENT_NODE ? 'content' : index;
}

export function pathTo(cursor: Cursor): Path {
  const steps: PathStep[] = [];
  for (let at = cursor; at.parent; at = at.parent) steps.push(stepFor(at.node, at.index));
  return list(steps.reverse());
}

export const isCursor = (place: unknown): place is Cursor =>
  isObject(place) && 'node' in place && 'parent' in place;

/** A trustworthy cursor for an argument. A node stands for the cursor at its own root. */
export function toCursor(place: TreeNode | Cursor): Cursor {
  if (!isObject(place)) return wrongType('the place', 'a cursor or a node', place);
  if (!isCursor(place)) return cursorAt(place as TreeNode);
  const cursor = undraft(place as Cursor);
  if (Object.isFrozen(cursor) && own(cursor.node) === cursor.node) return cursor;
  return cursorAt(rootOf(cursor).node, pathTo(cursor));
}

/** The path from the root to a cursor: its storable form. */
export function pathOf(cursor: Cursor): Path {
  return pathTo(toCursor(cursor));
}

/** Whether a place is among its parent's children, and not an attribute or a template's content. */
export function isChild(cursor: Cursor): boolean {
  return cursor.parent !== null && typeof stepFor(cursor.node, cursor.index) === 'number';
}

function childCursor(parent: Cursor, index: number): Cursor | null {
  const node = childrenOf(parent.node)[index];
  return node ? makeCursor(node, parent, index) : null;
}

function sibling(place: Cursor, direction: 1 | -1): Cursor | null {
  const cursor = toCursor(place);
  return isChild(cursor) ? childCursor(cursor.parent as Cursor, cursor.index + direction) : null;
}

/** The DOM's `parentNode`, which is `null` for an attribute and a template's content too. */
export function parentNode(place: Cursor): Cursor | null {
  const cursor = toCursor(place);
  return isChild(cursor) ? cursor.parent : null;
}

/** The cursor before this one among its siblings. */
export function previousSibling(place: Cursor): Cursor | null {
  return sibling(place, -1);
}

/** The cursor after this one among its siblings. */
export function nextSibling(place: Cursor): Cursor | null {
  return sibling(place, 1);
}

/** The cursor at the first child. */
export function firstChild(place: TreeNode | Cursor): Cursor | null {
  return childCursor(toCursor(place), 0);
}

/** The cursor at the last child. */
export function lastChild(place: TreeNode | Cursor): Cursor | null {
  const cursor = toCursor(place);
  return childCursor(cursor, childrenOf(cursor.node).length - 1);
}

/** A cursor for each child. */
export function childCursors(place: TreeNode | Cursor): List<Cursor> {
  const cursor = toCursor(place);
  return list(childrenOf(cursor.node).map((node, index) => makeCursor(node, cursor, index)));
}

/** The document at the root, or `null` if the root is no document or is the place itself. */
export function ownerDocument(place: Cursor): DocumentNode | null {
  const cursor = toCursor(place);
  const { node } = rootOf(cursor);
  return cursor.parent && node.nodeType === DOCUMENT_NODE ? node : null;
}

function following(cursor: Cursor, root: Cursor): Cursor | null {
  const { node } = cursor;
  if (node.nodeType === ELEMENT_NODE && node.content) return makeCursor(node.content, cursor, -1);
  let next = childCursor(cursor, 0);
  // A template's content has the index -1, so the template's own children follow it.
  for (let at = cursor; !next && at !== root && at.parent; at = at.parent) {
    next = childCursor(at.parent, at.index + 1);
  }
  return next;
}

export function* cursorsFrom(root: Cursor): Generator<Cursor, void> {
  for (let cursor: Cursor | null = root; cursor; cursor = following(cursor, root)) yield cursor;
}

/** A place and all below it, lazily and in document order. Template content is in it, attributes are not. */
export function walk(place: TreeNode | Cursor): IterableIterator<Cursor> {
  return cursorsFrom(toCursor(place));
}
