/** An operation is often kept long after the tree that it changed, so it must not keep that tree's text alive. */

import { unsliced } from '../../core/node/text.js';
import type { Operation } from './operation.js';

const released = new WeakSet<object>();

/** Makes the strings in an operation let go of the longer ones that they were cut from. */
export function releaseSources(operation: Operation): void {
  // Whole trees are about as large as their sources.
  if (operation.type === 'replace') return;
  const pending: object[] = [operation];
  for (let next = pending.pop(); next; next = pending.pop()) {
    for (const key in next) {
      const value: unknown = Reflect.get(next, key);
      if (typeof value === 'string') unsliced(value);
      if (typeof value !== 'object' || value === null || key === 'path' || released.has(value)) continue;
      if ('childNodes' in value) released.add(value);
      pending.push(value);
    }
  }
}
