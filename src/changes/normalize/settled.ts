/**
 * The records in which `normalizeDocument` found nothing to change or to report. A record never changes, so that
 * stays true under the same parameters, DTD and namespaces, and the next run passes it by.
 */

import type { TreeNode } from '../../core/node/types.js';
import type { Conditions, WalkConditions } from '../../formats/xml/conditions.js';

const conditionsByRecord = new WeakMap<TreeNode, Conditions>();

/** One run's access to those records. */
export class SettledRecords {
  constructor(private readonly conditions: WalkConditions) {}

  has(record: TreeNode): boolean {
    return this.conditions.matches(conditionsByRecord.get(record));
  }

  add(record: TreeNode): void {
    const { current } = this.conditions;
    if (current) conditionsByRecord.set(record, current);
  }
}
