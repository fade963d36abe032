/**
 * The DOM Standard's mutation algorithms, under its names. Where it takes one node that may be a fragment, these
 * take a list, so that `append(a, b)` needs no fragment.
 */

import {
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  TEXT_NODE,
} from '../../core/node/constants.js';
import { describeNode, fail } from '../../core/node/errors.js';
import { checkChild, checkChildren, checkParent } from '../../core/node/hierarchy.js';
import { makeText } from '../../core/node/records.js';
import { spellingWithEndTag } from '../../core/node/spelling.js';
import { setData } from '../../core/node/text.js';
import { parentOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { toNewNode, toText } from './conversions.js';
import type { Handle } from './handle.js';
import { adopt, checkSameDocument } from './ownership.js';

export function parentHandle(node: Handle): Handle | null {
  const parent = parentOf(node.working);
  return parent && node.handleOf(parent);
}

function isHostIncludingInclusiveAncestor(ancestor: Working, node: Working): boolean {
  // A node without children is only its own ancestor. Building a deep tree thus needn't climb it for each new node.
  if (ancestor.children.length === 0 && !ancestor.content) return ancestor === node;
  for (let at: Working | null = node; at; at = at.parent) if (at === ancestor) return true;
  return false;
}

/** What inserting a node inserts: a fragment's children, or else the node itself. */
function nodesIn({ working, record }: Handle): Working[] {
  return record.nodeType === DOCUMENT_FRAGMENT_NODE ? working.children.all() : [working];
}

function checkIsChild(parent: Handle, child: Working): void {
  if (parentOf(child) === parent.working) return;
  fail(
    'NotFoundError',
    `Can't find ${describeNode(child.record)} among the children of ${describeNode(parent.record)}`,
  );
}

/** "Ensure pre-insertion validity", or that of "replace" if the child is to be `replaced`. */
export function ensurePreInsertionValidity(
  parent: Handle,
  nodes: readonly Handle[],
  child: Working | null,
  replaced?: Working,
): void {
  const { record, working, standard } = parent;
  parent.editChildren();
  if (record.nodeType === DOCUMENT_TYPE_NODE && !standard.ownsDoctypes) {
    fail('NoModificationAllowedError', `Can't change what is in ${describeNode(record)}: it is read-only`);
  }
  checkParent(record);
  const ancestor =
    record.nodeType !== DOCUMENT_NODE &&
    nodes.find((node) => isHostIncludingInclusiveAncestor(node.working, working));
  if (ancestor) {
    fail(
      'HierarchyRequestError',
      `Can't put ${describeNode(ancestor.record)} in ${describeNode(record)}, which it contains`,
    );
  }
  if (child) checkIsChild(parent, child);
  const index = child ? child.index : working.children.length;
  const added = nodes.flatMap(nodesIn);
  for (const node of added) checkChild(record, node.record, index);
  for (const node of nodes) checkSameDocument(parent, node);
  if (record.nodeType === DOCUMENT_NODE) {
    const stays = (other: Working): boolean =>
      other !== replaced && !(standard.movesWithinDocument && added.includes(other));
    const all = working.children.all();
    checkChildren(
      record,
      [...all.slice(0, index).filter(stays), ...added, ...all.slice(index).filter(stays)].map(
        (node) => node.record,
      ),
    );
  }
  for (const node of nodes) checkRemovable(node);
}

/** Refuses a node that can't be taken from where it is. */
export function checkRemovable(node: Handle): void {
  node.edit();
  if (node.working === node.session.editor.root && node.record.nodeType !== DOCUMENT_FRAGMENT_NODE) {
    fail(
      'HierarchyRequestError',
      `Can't move ${describeNode(node.record)}: it is the root of its draft. Clone it, or edit its parent`,
    );
  }
}

/** Removes some adjacent children. An XHTML element that is left empty is spelled `<p></p>`, which HTML can read. */
export function removeChildren(parent: Handle, index: number, count: number): void {
  const { working, record } = parent;
  const editor = parent.editChildren();
  editor.remove(working, index, count);
  if (count > 0 && working.children.length === 0 && record.nodeType === ELEMENT_NODE) {
    editor.set(working, 'spelling', spellingWithEndTag(record) ?? null);
  }
}

export function remove(node: Handle): void {
  const parent = parentHandle(node);
  if (parent) removeChildren(parent, node.working.index, 1);
}

/** Takes a node from its parent, or its children from a fragment, and gives what is then free. */
function detach(node: Handle): Handle[] {
  const { working, record } = node;
  if (record.nodeType === DOCUMENT_FRAGMENT_NODE) {
    return node
      .edit()
      .remove(working, 0, working.children.length)
      .map((child) => node.handleOf(child));
  }
  remove(node);
  return [node];
}

/**
 * "Insert", before `child` or at the end. A single node that has a parent in the same document is logged as a move.
 */
function insert(parent: Handle, nodes: readonly Handle[], child: Working | null): void {
  const editor = parent.editChildren();
  const place = (): number => (child ? child.index : parent.working.children.length);
  const only = nodes.length === 1 && nodes[0].owner === parent.owner ? nodes[0].working : null;
  if (only?.isChild) {
    const goesForward = only.parent === parent.working && only.index < place();
    editor.move(only, parent.working, goesForward ? place() - 1 : place());
    return;
  }
  const free = nodes.flatMap(detach);
  for (const node of free) adopt(parent, node);
  const added = free.map((node) => node.working);
  editor.insert(parent.working, place(), added);
}

export function preInsert(parent: Handle, nodes: readonly Handle[], child: Working | null): void {
  ensurePreInsertionValidity(parent, nodes, child);
  insert(parent, nodes, child && child === nodes[0]?.working ? sibling(child, 1) : child);
}

export function preRemove(parent: Handle, child: Handle): void {
  parent.editChildren();
  checkIsChild(parent, child.working);
  remove(child);
}

export function replace(parent: Handle, nodes: readonly Handle[], child: Handle): void {
  ensurePreInsertionValidity(parent, nodes, child.working, child.working);
  const next = sibling(child.working, 1);
  const reference = next && next === nodes[0]?.working ? sibling(next, 1) : next;
  remove(child);
  insert(parent, nodes, reference);
}

export function replaceAll(parent: Handle, nodes: readonly Handle[]): void {
  ensurePreInsertionValidity(parent, nodes, null);
  removeChildren(parent, 0, parent.working.children.length);
  insert(parent, nodes, null);
}

/** "String replace all". The new Text node starts from the old one's record, so that its spelling lasts. */
export function replaceAllWithText(parent: Handle, text: string): void {
  const { children } = parent.working;
  const old = children.length === 1 ? children.recordAt(0) : undefined;
  replaceAll(
    parent,
    text === '' ? [] : [parent.create(old?.nodeType === TEXT_NODE ? setData(old, text) : makeText(text))],
  );
}

/**
 * "Convert nodes into a node". Whatever is no node is text. The standard gathers several nodes in a
 * fragment; like Chromium we only detach them, which shows if the insertion is then refused.
 */
export function convertNodes(context: Handle, values: readonly unknown[]): Handle[] {
  context.edit();
  const isNode = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && 'nodeType' in value;
  const nodes = values.map((value) => toNewNode(context, isNode(value) ? value : makeText(toText(value))));
  const flat = nodes.flatMap((node) =>
    node.record.nodeType === DOCUMENT_FRAGMENT_NODE ? detach(node) : node,
  );
  // A node that is given twice stands where it was given last.
  return flat.length === 1 ? flat : [...new Set(flat.flatMap(detach).reverse())].reverse();
}

/** The nearest sibling that is not among the values to be inserted: the standard's "viable" sibling. */
function viableSibling(node: Handle, direction: 1 | -1, values: readonly unknown[]): Working | null {
  const given = new Set(values);
  let at = sibling(node.working, direction);
  while (at && given.has(node.draftNodeOf(at))) at = sibling(at, direction);
  return at;
}

/** `before` with the direction -1, and `after` with 1. */
export function insertBeside(node: Handle, direction: 1 | -1, values: readonly unknown[]): void {
  const parent = parentHandle(node);
  if (!parent) return;
  const neighbour = viableSibling(node, direction, values);
  const added = convertNodes(node, values);
  preInsert(
    parent,
    added,
    direction > 0 ? neighbour : neighbour ? sibling(neighbour, 1) : parent.working.children.at(0),
  );
}

export function replaceWith(node: Handle, values: readonly unknown[]): void {
  const parent = parentHandle(node);
  if (!parent) return;
  const next = viableSibling(node, 1, values);
  const added = convertNodes(node, values);
  if (node.working.parent === parent.working) replace(parent, added, node);
  else preInsert(parent, added, next);
}
