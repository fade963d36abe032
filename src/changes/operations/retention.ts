/** An operation is often kept long after the tree that it changed, so it must not keep that tree's text alive. */

import { unsliced } from '../../core/node/text.js';
import type { Operation } from './operation.js';

const released = new WeakSet<object>();

/** Makes the strings in a value let go of the longer ones that they were cut from, but for those under one key. */
export function releaseStrings(root: object, skippedKey: string | null): void {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const key in next) {
      const value: unknown = Reflect.get(next, key);
      if (typeof value === 'string') unsliced(value);
      if (typeof value !== 'object' || value === null || key === skippedKey || released.has(value)) continue;
      if ('childNodes' in value) released.add(value);
      pending.push(value);
    }
  }
}

export function releaseSources(operation: Operation): void {
  // Whole trees are about as large as their sources.
  if (operation.type === 'replace') return;
  if (operation.type !== 'splice' || operation.marks) {
    releaseStrings(operation, 'path');
    return;
  }
  // A keystroke needs no walk.
  unsliced(operation.remove);
  unsliced(operation.insert);
}
