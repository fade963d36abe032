/**
 * The differences between a tree and what was read back after it was saved.
 *
 * It goes down both trees side by side. The HTML parser may move an element, as it does a `div` in a `p`, so for HTML
 * each element is saved with a numbered label, by which it is found again. The move is then reported once, and not
 * also as the changes that it causes in its ancestors' lists of children.
 */

import {
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
} from '../core/node/constants.js';
import { isShallowEqual } from '../core/node/equality.js';
import { describeNode, quote } from '../core/node/errors.js';
import { isElement } from '../core/node/guards.js';
import { byExpandedName, declaredPrefix, expandedName } from '../core/node/names.js';
import { EMPTY } from '../core/node/records.js';
import { isTextual } from '../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../core/node/types.js';
import { findAttribute } from '../core/tree/attributes.js';
import { type Cursor, cursorAt, cursorsFrom, makeCursor, pathTo } from '../core/tree/cursor.js';
import { partsBelow } from '../core/tree/update.js';
import { visitPreorder } from '../core/util/walk.js';
import type { Problem } from '../formats/shared/writer.js';

/** The name of the attribute that holds an element's label. */
export const LABEL = 'data-round-trip-label';

const labelOf = (node: TreeNode): string | undefined =>
  node.nodeType === ELEMENT_NODE ? findAttribute(node, LABEL)?.value : undefined;

/** A node as a parser would give it, in which adjacent texts are one. The cursor is at the first of those. */
interface JoinedNode {
  node: TreeNode;
  readonly cursor: Cursor;
}

/** The nodes at some cursors, with references expanded, adjacent texts joined and empty ones dropped. */
function joined(cursors: readonly Cursor[]): JoinedNode[] {
  const nodes: JoinedNode[] = [];
  visitPreorder(cursors, (cursor) => {
    const { node } = cursor;
    if (node.nodeType === ENTITY_REFERENCE_NODE || node.nodeType === DOCUMENT_FRAGMENT_NODE)
      return partsBelow(cursor);
    const last = nodes.at(-1);
    if (last && isTextual(node) && last.node.nodeType === node.nodeType) {
      last.node = { ...node, data: last.node.data + node.data };
    } else if (node.nodeType !== TEXT_NODE || node.data !== '') {
      nodes.push({ node, cursor });
    }
    return EMPTY;
  });
  return nodes;
}

function describeFully(node: TreeNode): string {
  if ('localName' in node) {
    const value = 'value' in node ? `=${quote(node.value)}` : '';
    return `${describeNode(node)}${value} in ${node.namespaceURI ?? 'no namespace'}`;
  }
  if (node.nodeType === DOCUMENT_TYPE_NODE) {
    return `${describeNode(node)} with the identifiers ${quote(node.publicId)} and ${quote(node.systemId)}`;
  }
  return 'data' in node && node.nodeType !== TEXT_NODE
    ? `${describeNode(node)} with ${quote(node.data)}`
    : describeNode(node);
}

function problemAt(cursor: Cursor, reason: string): Problem {
  return Object.freeze({ path: pathTo(cursor), reason: reason[0].toUpperCase() + reason.slice(1) });
}

const readBackAs = (saved: TreeNode, read: TreeNode): string =>
  `${describeFully(saved)} would be read back as ${describeFully(read)}`;

/**
 * What differs between `saved` and `read`. Unless `saved` is a document, `read` is a parent that holds what it
 * became.
 */
export function findDifferences(saved: TreeNode, read: TreeNode): Problem[] {
  const [savedRoot, readRoot] = [cursorAt(saved), cursorAt(read)];
  const byLabel = new Map<string | undefined, Cursor>();
  for (const cursor of cursorsFrom(readRoot)) {
    if (!byLabel.has(labelOf(cursor.node))) byLabel.set(labelOf(cursor.node), cursor);
  }
  const problems: Problem[] = [];
  /** The elements that have been paired, as a queue of those to compare. */
  const pairs: [saved: Cursor, read: Cursor][] = [];
  /** Differences in lists of children. One is reported only if no element has left its place below that parent. */
  const listProblems: { parent: Cursor; at: Cursor; reason: string }[] = [];
  const aboveDisplaced = new Set<Cursor>();

  function compareChildren(parent: Cursor, savedNodes: JoinedNode[], readNodes: JoinedNode[]): void {
    const index = firstMismatch(savedNodes, readNodes);
    if (index < 0) {
      savedNodes.forEach(({ node, cursor }, i) => {
        const other = readNodes[i];
        if (node.nodeType === ELEMENT_NODE) pairs.push([cursor, other.cursor]);
        else if (!isShallowEqual(node, other.node))
          problems.push(problemAt(cursor, readBackAs(node, other.node)));
      });
      return;
    }
    const labelsHere = new Set(readNodes.map(({ node }) => labelOf(node)));
    for (const { node, cursor } of savedNodes) {
      const label = labelOf(node);
      if (label === undefined) continue;
      const found = byLabel.get(label);
      if (found) pairs.push([cursor, found]);
      if (!labelsHere.has(label)) reportDisplaced(cursor, found);
    }
    if (readNodes.length > savedNodes.length) {
      const reason = `${describeNode(parent.node)} would gain ${describeNode(readNodes[index].node)}`;
      listProblems.push({ parent, at: parent, reason });
    } else {
      const { node, cursor } = savedNodes[index];
      listProblems.push({
        parent,
        at: cursor,
        reason: `${describeNode(node)} would not be read back in its place`,
      });
    }
  }

  function reportDisplaced(cursor: Cursor, found: Cursor | undefined): void {
    const parentOf = (at: Cursor): string => describeNode((at.parent ?? at).node);
    const outcome = found
      ? `would be read back in ${parentOf(found)}`
      : 'would not be read back as an element';
    problems.push(problemAt(cursor, `${describeNode(cursor.node)} inside ${parentOf(cursor)} ${outcome}`));
    for (let at = cursor.parent; at && !aboveDisplaced.has(at); at = at.parent) aboveDisplaced.add(at);
  }

  const top = saved.nodeType === DOCUMENT_NODE ? partsBelow(savedRoot) : [savedRoot];
  compareChildren(savedRoot, joined(top), joined(partsBelow(readRoot)));
  for (const [cursor, other] of pairs) {
    for (const problem of tagProblems(cursor, other.node as ElementNode)) problems.push(problem);
    compareChildren(cursor, joined(partsBelow(cursor)), joined(partsBelow(other)));
  }
  for (const { parent, at, reason } of listProblems)
    if (!aboveDisplaced.has(parent)) problems.push(problemAt(at, reason));
  return problems;
}

/** Where two lists stop having the same elements in the same places, or -1 if they never do. */
function firstMismatch(saved: readonly JoinedNode[], read: readonly JoinedNode[]): number {
  const corresponds = (a: TreeNode, b: TreeNode): boolean =>
    isElement(a) === isElement(b) && labelOf(a) === labelOf(b);
  const index = saved.findIndex(({ node }, i) => i >= read.length || !corresponds(node, read[i].node));
  return index < 0 && read.length > saved.length ? saved.length : index;
}

/** What differs in the name and attributes of the element at a cursor. */
function* tagProblems(cursor: Cursor, read: ElementNode): Generator<Problem> {
  const saved = cursor.node as ElementNode;
  if (!isShallowEqual(saved, read)) yield problemAt(cursor, readBackAs(saved, read));

  // The serializer adds the namespace declarations that names need, so one more of those is no difference.
  const isDeclaration = (attribute: AttributeNode): boolean => declaredPrefix(attribute) !== null;
  const ordinary = read.attributes.filter((attribute) => !isDeclaration(attribute));
  const unpaired = byExpandedName(ordinary);
  // HTML's parser changes the case of a name, and drops its namespace.
  const byLowerCase = new Map(
    read.attributes.map((attribute) => [attribute.nodeName.toLowerCase(), attribute]),
  );
  for (const [index, attribute] of saved.attributes.entries()) {
    const problem = (reason: string): Problem => problemAt(makeCursor(attribute, cursor, index), reason);
    if (isDeclaration(attribute)) {
      const written = findAttribute(read, attribute.nodeName);
      if (!written || written.value === attribute.value) continue;
      const cure = 'a declaration follows the names that use it, so rename those';
      yield problem(
        `${describeNode(attribute)}=${quote(attribute.value)} would be saved as ${quote(written.value)}: ${cure}`,
      );
      continue;
    }
    const found = unpaired.get(expandedName(attribute)) ?? byLowerCase.get(attribute.nodeName.toLowerCase());
    if (found) unpaired.delete(expandedName(found));
    if (!found) yield problem(`${describeFully(attribute)} would be lost`);
    else if (!isShallowEqual(attribute, found, { level3: false }))
      yield problem(readBackAs(attribute, found));
  }
  for (const attribute of unpaired.values()) {
    yield problemAt(cursor, `${describeNode(saved)} would gain ${describeFully(attribute)}`);
  }
}
