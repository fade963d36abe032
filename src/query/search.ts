/** Running a query on a working tree. A working node is only made for what may be a match or hold one. */

import { ELEMENT_NODE, ENTITY_REFERENCE_NODE } from '../core/node/constants.js';
import { mayHold } from '../core/node/name-filter.js';
import { parentElement } from '../core/working/navigation.js';
import type { Working, WorkingList } from '../core/working/working.js';
import type { Query } from './relations.js';

/** Up to `limit` of the elements below `scope` that a query finds, in document order. */
export function findBelow(scope: Working, { test, names, prefilter }: Query, limit = Infinity): Working[] {
  const found: Working[] = [];
  /**
   * For each ancestor between `scope` and `children`, its index in its own list, where the search goes on
   * afterwards.
   */
  const outer: number[] = [];
  let { children } = scope;
  for (let index = 0; ; index++) {
    if (index === children.length) {
      if (outer.length === 0) return found;
      children = children.owner.list as WorkingList;
      index = outer.pop() as number;
      continue;
    }
    const record = children.recordAt(index);
    if (record.nodeType !== ELEMENT_NODE && record.nodeType !== ENTITY_REFERENCE_NODE) continue;
    // A dirty node has changes that its record doesn't show yet, so the shortcuts can't be trusted on it.
    const isDirty = children.isDirtyAt(index);
    const mayMatch = record.nodeType === ELEMENT_NODE && (isDirty || !prefilter || prefilter(record));
    const mayHoldMatch = isDirty || mayHold(record, names);
    if (!mayMatch && !mayHoldMatch) continue;
    const node = children.at(index) as Working;
    if (mayMatch && test(node) && found.push(node) >= limit) return found;
    if (!mayHoldMatch) continue;
    outer.push(index);
    ({ children } = node);
    index = -1;
  }
}

/** The node itself or its nearest ancestor, if that is an element that passes a test. */
export function findAbove(start: Working, { test }: Query): Working | null {
  let at = start.record.nodeType === ELEMENT_NODE ? start : parentElement(start);
  while (at && !test(at)) at = parentElement(at);
  return at;
}
