/** Moving between the elements of a working tree. An entity reference is looked through. */

import { DOCUMENT_FRAGMENT_NODE, ELEMENT_NODE, ENTITY_REFERENCE_NODE } from '../node/constants.js';
import { isElement } from '../node/guards.js';
import { pinHiddenClasses } from '../node/hidden-classes.js';
import { makeFragment, makeText } from '../node/records.js';
import type { ElementNode, TreeNode } from '../node/types.js';
import { type Cursor, makeCursor, pathTo } from '../tree/cursor.js';
import { compareAncestries, compareRoots } from '../tree/position.js';
import { ancestry, rootOf } from '../util/walk.js';
import { Working } from './working.js';

export type Direction = 1 | -1;

/** The DOM's parent, which an attribute and a template's content don't have. */
export function parentOf(node: Working): Working | null {
  return node.isChild ? node.parent : null;
}

/** The DOM's root, which for a node in a template is the content. */
export function domRootOf(node: Working): Working {
  let top = node;
  while (top.isChild) top = top.parent as Working;
  return top;
}

/** The parent, or if that is an entity reference, what holds the reference. */
export function holderOf(node: Working): Working | null {
  let parent = parentOf(node);
  while (parent?.record.nodeType === ENTITY_REFERENCE_NODE) parent = parentOf(parent);
  return parent;
}

export function parentElement(node: Working): Working | null {
  const holder = holderOf(node);
  return holder?.record.nodeType === ELEMENT_NODE ? holder : null;
}

/**
 * The first child that `accepts`, from an index on. The children of an entity reference count as its parent's, so the
 * scan goes into references and out of them again, but not out of `within`.
 */
function scan(
  from: Working,
  start: number,
  direction: Direction,
  within: Working | null,
  accepts: NodeTest,
): Working | null {
  for (let parent = from, index = start; ; index += direction) {
    const { children } = parent;
    if (index < 0 || index >= children.length) {
      if (parent === within || parent.record.nodeType !== ENTITY_REFERENCE_NODE || !parent.parent) {
        return null;
      }
      ({ index } = parent);
      parent = parent.parent;
      continue;
    }
    const record = children.recordAt(index);
    if (record.nodeType === ENTITY_REFERENCE_NODE) {
      parent = children.at(index) as Working;
      index = direction > 0 ? -1 : parent.children.length;
    } else if (accepts(record)) {
      return children.at(index);
    }
  }
}

type NodeTest = (record: TreeNode) => boolean;

/** The first child element, or going backwards the last. `accepts` picks other nodes. */
export function edgeChild(
  parent: Working,
  direction: Direction,
  accepts: NodeTest = isElement,
): Working | null {
  return scan(parent, direction > 0 ? 0 : parent.children.length - 1, direction, parent, accepts);
}

/** The next or previous sibling element. `accepts` picks other nodes. */
export function adjacent(node: Working, direction: Direction, accepts: NodeTest = isElement): Working | null {
  const parent = parentOf(node);
  return parent && scan(parent, node.index + direction, direction, null, accepts);
}

export function childElements(parent: Working, accepts: NodeTest = isElement): Working[] {
  const elements: Working[] = [];
  for (
    let at = edgeChild(parent, 1, accepts);
    at;
    at = scan(at.parent as Working, at.index + 1, 1, parent, accepts)
  ) {
    elements.push(at);
  }
  return elements;
}

/** An element's record with its attributes as they are now. Unlike a snapshot, it doesn't cost the children. */
export function elementOf(element: Working): ElementNode {
  const record = element.record as ElementNode;
  const attributes = element.isDirty ? element.attributes.snapshots() : record.attributes;
  return attributes === record.attributes ? record : ({ ...record, attributes } as ElementNode);
}

/** A cursor for rules that read the ancestors' names and attributes. The children in it may be out of date. */
export function cursorOf(node: Working): Cursor {
  const below = (parent: Cursor | null, at: Working): Cursor =>
    makeCursor(at.record.nodeType === ELEMENT_NODE ? elementOf(at) : at.record, parent, at.index);
  return ancestry(node).reduce(below, null) as Cursor;
}

/** Where `other` stands as seen from `node`, in the DOM's bits. A template's content is a tree of its own. */
export function positionOf(node: Working, other: Working): number {
  const [from, to] = [node, other].map((end) => {
    const chain = ancestry(end);
    return chain.slice(
      Math.max(
        0,
        chain.findLastIndex(({ record }) => record.nodeType === DOCUMENT_FRAGMENT_NODE),
      ),
    );
  });
  return from[0] === to[0] ? compareAncestries(from, to, (at) => at.record) : compareRoots(from[0], to[0]);
}

/** A working node for a cursor, with its whole tree around it. */
export function workingAt(cursor: Cursor): Working {
  return new Working(rootOf(cursor).node).descend(pathTo(cursor));
}

/** The cursor for a node of an unchanged working tree. Those with an ancestor in common share its cursor. */
export function cursorFor(node: Working): Cursor {
  if (node.parent && !node.parent.cursor) {
    const missing: Working[] = [];
    for (let at: Working | null = node.parent; at && !at.cursor; at = at.parent) missing.push(at);
    for (let at = missing.pop(); at; at = missing.pop()) cursorFor(at);
  }
  node.cursor ??= makeCursor(node.record, node.parent?.cursor ?? null, node.baseIndex);
  return node.cursor;
}

export function isInclusiveAncestor(ancestor: Working, node: Working): boolean {
  for (let at: Working | null = node; at; at = parentOf(at)) if (at === ancestor) return true;
  return false;
}

export function sibling(node: Working, direction: 1 | -1): Working | null {
  return node.isChild && node.list ? node.list.at(node.index + direction) : null;
}

const sample = new Working(makeFragment([makeText('')])).children.at(0) as Working;
pinHiddenClasses(sample, cursorFor(sample));
