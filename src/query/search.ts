import { ELEMENT_NODE, ENTITY_REFERENCE_NODE } from '../node/constants.js';
import { mayHold } from '../node/summary.js';
import type { ElementNode, EntityReferenceNode } from '../node/types.js';
import { parentElement } from '../tree/navigation.js';
import type { Working, WorkingList } from '../tree/working.js';
import type { Query } from './relations.js';

/** Going through a working tree for what a query finds. Only what may hold a match gets a working node. */

/** Whether a record, whose subtree is as it says, is worth a working node. */
function isWorthALook(record: ElementNode | EntityReferenceNode, { names, screen }: Query): boolean {
  if (names && !mayHold(record, names)) return false;
  if (!screen || record.nodeType !== ELEMENT_NODE || screen(record)) return true;
  const { childNodes } = record;
  for (let i = 0; i < childNodes.length; i++) if ('childNodes' in childNodes[i]) return true;
  return false;
}

/** Up to `limit` of the elements below `scope` that a query finds, in document order. */
export function findBelow(scope: Working, query: Query, limit = Infinity): Working[] {
  const found: Working[] = [];
  const outer: [WorkingList, number][] = [];
  let { children } = scope;
  for (let index = 0; ; index++) {
    if (index === children.length) {
      if (outer.length === 0) return found;
      [children, index] = outer.pop() as [WorkingList, number];
      continue;
    }
    const record = children.recordAt(index);
    if (record.nodeType !== ELEMENT_NODE && record.nodeType !== ENTITY_REFERENCE_NODE) continue;
    if (!children.isStaleAt(index) && !isWorthALook(record, query)) continue;
    const node = children.at(index) as Working;
    if (record.nodeType === ELEMENT_NODE && query.test(node) && found.push(node) >= limit) return found;
    if (!node.isStale && !holdsWorthALook(record, query)) continue;
    outer.push([children, index]);
    [children, index] = [node.children, -1];
  }
}

function holdsWorthALook({ childNodes }: ElementNode | EntityReferenceNode, { names }: Query): boolean {
  for (let i = 0; i < childNodes.length; i++) {
    const child = childNodes[i];
    if (
      (child.nodeType === ELEMENT_NODE || child.nodeType === ENTITY_REFERENCE_NODE) &&
      (!names || mayHold(child, names))
    )
      return true;
  }
  return false;
}

/** The node itself or its nearest ancestor, if that is an element that passes a test. */
export function findAbove(start: Working, { test }: Query): Working | null {
  let at = start.record.nodeType === ELEMENT_NODE ? start : parentElement(start);
  while (at && !test(at)) at = parentElement(at);
  return at;
}
