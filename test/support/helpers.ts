import { walk } from 'persistent-dom';
import { expect } from 'vitest';

export const viaJson = (value) => JSON.parse(JSON.stringify(value));

export function errorOf(action): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  return undefined;
}

/** Expects an error with a name, and with a message that has some text or matches a pattern. */
export function expectError(action, name, message: string | RegExp = /./) {
  const error = errorOf(action);
  expect(error?.name, error?.stack).toBe(name);
  expect(error.message).toMatch(message);
}

export function isDeepFrozen(value) {
  const seen = new Set([value]);
  for (const next of seen) {
    if (typeof next !== 'object' || next === null) continue;
    if (!Object.isFrozen(next)) return false;
    for (const part of Object.values(next)) seen.add(part);
  }
  return true;
}

/** The nodes of `after` that `before` doesn't have. */
export function newNodes(before, after) {
  const old = new Set([...walk(before)].map(({ node }) => node));
  return [...walk(after)].map(({ node }) => node).filter((node) => !old.has(node));
}
