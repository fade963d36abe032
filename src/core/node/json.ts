/** JSON values that we keep for the caller: user data and selections. */

import { undraft } from '../util/immer.js';
import { wrongType } from './arguments.js';
import type { Json } from './types.js';

// Deeper than any sensible value, and well within the stack. It also ends a cycle.
const MAX_DEPTH = 500;

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A deeply frozen JSON value equal to `input`, which is reused where it is frozen and never changed. */
export function ownJson(input: unknown, what: string, depth = 0): Json {
  if (input === null || typeof input === 'string' || typeof input === 'boolean') return input;
  if (Number.isFinite(input)) return (input as number) || 0;
  const value = undraft(input);
  if (typeof value !== 'object' || value === null || !isPlain(value)) return wrongType(what, 'JSON', value);
  if (depth > MAX_DEPTH) return wrongType(what, `JSON without cycles and at most ${MAX_DEPTH} deep`, value);
  const before = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  const after = before.map(([key, item]) => [key, ownJson(item, what, depth + 1)] as const);
  if (Object.isFrozen(value) && after.every(([, item], i) => item === before[i][1])) return value;
  return Object.freeze(Array.isArray(value) ? after.map(([, item]) => item) : Object.fromEntries(after));
}

/** Whether two JSON values are equal, in any order of keys. */
export function isEqualJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const entries = Object.entries(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => Object.hasOwn(b, key) && isEqualJson(value, Reflect.get(b, key)))
  );
}
