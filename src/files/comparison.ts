/** The differences between a tree and what was read back after it was saved. */

import {
  DOCUMENT_FRAGMENT_NODE,
  DOCUMENT_TYPE_NODE,
  ELEMENT_NODE,
  ENTITY_REFERENCE_NODE,
  TEXT_NODE,
} from '../core/node/constants.js';
import { isShallowEqual } from '../core/node/equality.js';
import { describeNode, quote } from '../core/node/errors.js';
import { declaredPrefix, expandedName } from '../core/node/names.js';
import { isTextual } from '../core/node/text.js';
import type { AttributeNode, ElementNode, TreeNode } from '../core/node/types.js';
import { findAttribute } from '../core/tree/attributes.js';
import { type Cursor, cursorsFrom, makeCursor, pathTo } from '../core/tree/cursor.js';
import { partsBelow } from '../core/tree/update.js';
import type { Problem } from '../formats/shared/writer.js';

/** The HTML parser may move an element, so each is saved with this attribute to be found again by. */
export const LABEL = 'data-round-trip-label';

const labelOf = (node: TreeNode): string | undefined =>
  node.nodeType === ELEMENT_NODE ? findAttribute(node, LABEL)?.value : undefined;

/** A node, or a run of text as one node, with the place where it starts. */
export interface Item {
  node: TreeNode;
  readonly cursor: Cursor;
}

/** What some places hold, with references expanded and fragmented text joined. */
export function itemsOf(cursors: readonly Cursor[]): Item[] {
  const items: Item[] = [];
  const pending = [...cursors].reverse();
  for (let cursor = pending.pop(); cursor; cursor = pending.pop()) {
    const { node } = cursor;
    const last = items.at(-1);
    if (node.nodeType === ENTITY_REFERENCE_NODE || node.nodeType === DOCUMENT_FRAGMENT_NODE) {
      for (const part of partsBelow(cursor).reverse()) pending.push(part);
    } else if (last && isTextual(node) && last.node.nodeType === node.nodeType) {
      last.node = { ...node, data: last.node.data + node.data };
    } else if (node.nodeType !== TEXT_NODE || node.data !== '') {
      items.push({ node, cursor });
    }
  }
  return items;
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

export class Comparison {
  readonly problems: Problem[] = [];
  private readonly byLabel = new Map<string | undefined, Cursor>();
  /** Changes to a list of children that may only be the wake of an element that left its place. */
  private readonly wakes: { parent: Cursor; at: Cursor; reason: string }[] = [];
  private readonly disturbed = new Set<Cursor>();
  private readonly pending: [Cursor, Cursor][] = [];

  constructor(root: Cursor, saved: Item[], readRoot: Cursor, read: Item[]) {
    for (const cursor of cursorsFrom(readRoot)) {
      if (!this.byLabel.has(labelOf(cursor.node))) this.byLabel.set(labelOf(cursor.node), cursor);
    }
    this.compareLists(root, saved, read);
    for (const [cursor, other] of this.pending) {
      this.compareElements(cursor, other);
      this.compareLists(cursor, itemsOf(partsBelow(cursor)), itemsOf(partsBelow(other)));
    }
    for (const { parent, at, reason } of this.wakes) if (!this.disturbed.has(parent)) this.report(at, reason);
  }

  private report(at: Cursor, reason: string): void {
    this.problems.push(
      Object.freeze({ path: pathTo(at), reason: reason[0].toUpperCase() + reason.slice(1) }),
    );
  }

  private compareLists(parent: Cursor, saved: Item[], read: Item[]): void {
    const isCounterpart = (a: TreeNode, b: TreeNode | undefined): boolean =>
      labelOf(a) === (b && labelOf(b)) && (a.nodeType === ELEMENT_NODE) === (b?.nodeType === ELEMENT_NODE);
    const first = saved.findIndex(
      ({ node }, index) => index >= read.length || !isCounterpart(node, read[index].node),
    );
    if (first < 0 && saved.length === read.length) {
      saved.forEach(({ node, cursor }, index) => {
        const other = read[index].node;
        if (node.nodeType === ELEMENT_NODE) {
          this.pending.push([cursor, read[index].cursor]);
        } else if (!isShallowEqual(node, other)) {
          this.report(cursor, `${describeFully(node)} would be read back as ${describeFully(other)}`);
        }
      });
      return;
    }
    const stayed = new Set(read.map(({ node }) => labelOf(node)));
    for (const { node, cursor } of saved) {
      if (labelOf(node) !== undefined) this.follow(cursor, stayed.has(labelOf(node)));
    }
    const index = first < 0 ? saved.length : first;
    const isGain = read.length > saved.length;
    const reason = isGain
      ? `${describeNode(parent.node)} would gain ${describeNode(read[index].node)}`
      : `${describeNode(saved[index].node)} would not be read back in its place`;
    this.wakes.push({ parent, at: isGain ? parent : saved[index].cursor, reason });
  }

  private follow(cursor: Cursor, hasStayed: boolean): void {
    const found = this.byLabel.get(labelOf(cursor.node));
    if (found) this.pending.push([cursor, found]);
    if (hasStayed) return;
    const inside = (at: Cursor): string => describeNode((at.parent ?? at).node);
    const fate = found ? `would be read back in ${inside(found)}` : 'would not be read back as an element';
    this.report(cursor, `${describeNode(cursor.node)} inside ${inside(cursor)} ${fate}`);
    for (let at = cursor.parent; at && !this.disturbed.has(at); at = at.parent) this.disturbed.add(at);
  }

  private compareElements(cursor: Cursor, other: Cursor): void {
    const [saved, read] = [cursor.node as ElementNode, other.node as ElementNode];
    if (!isShallowEqual(saved, read)) {
      this.report(cursor, `${describeFully(saved)} would be read back as ${describeFully(read)}`);
    }
    // Namespace declarations are added as the names need them.
    const counts = (attribute: AttributeNode): boolean => declaredPrefix(attribute) === null;
    const unclaimed = new Map(
      read.attributes.filter(counts).map((attribute) => [expandedName(attribute), attribute]),
    );
    const byName = new Map(read.attributes.map((attribute) => [attribute.nodeName.toLowerCase(), attribute]));
    saved.attributes.forEach((attribute, index) => {
      const mended = counts(attribute) ? undefined : findAttribute(read, attribute.nodeName);
      if (mended && mended.value !== attribute.value) {
        const cure = 'a declaration follows the names that use it, so rename those';
        this.report(
          makeCursor(attribute, cursor, index),
          `${describeNode(attribute)}=${quote(attribute.value)} would be saved as ${quote(mended.value)}: ${cure}`,
        );
      }
      if (!counts(attribute)) return;
      const found = unclaimed.get(expandedName(attribute)) ?? byName.get(attribute.nodeName.toLowerCase());
      if (found) unclaimed.delete(expandedName(found));
      if (found && isShallowEqual(attribute, found, { level3: false })) return;
      const fate = found ? `would be read back as ${describeFully(found)}` : 'would be lost';
      this.report(makeCursor(attribute, cursor, index), `${describeFully(attribute)} ${fate}`);
    });
    for (const attribute of unclaimed.values()) {
      this.report(cursor, `${describeNode(saved)} would gain ${describeFully(attribute)}`);
    }
  }
}
