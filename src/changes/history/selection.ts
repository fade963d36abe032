/** A selection is any JSON value. Points and `{ nodePath }` may stand in it at any depth, and follow the operations. */

import { isObject } from '../../core/node/arguments.js';
import { ownJson } from '../../core/node/json.js';
import type { Json, Path } from '../../core/node/types.js';
import { isPathStep } from '../../core/tree/cursor.js';
import type { Operation } from '../operations/operation.js';
import { followNode, followPoint, type Point } from '../operations/points.js';

/** A selection is any JSON value, in which points may stand at any depth. */

export const ownSelection = (selection: unknown): Json => ownJson(selection ?? null, 'a selection');

const isPath = (value: unknown): value is Path => Array.isArray(value) && value.every(isPathStep);

function isPoint(value: unknown): value is Point {
  return (
    isObject(value) && isPath(value.path) && Number.isInteger(value.offset) && (value.offset as number) >= 0
  );
}

export function followSelection(selection: Json, operations: readonly Operation[]): Json {
  if (selection === null || operations.length === 0) return selection;
  const follow = (value: unknown, key?: string): unknown => {
    if (key === 'nodePath' && isPath(value)) return followNode(value, operations);
    if (Array.isArray(value)) return value.map((item) => follow(item));
    if (!isObject(value)) return value;
    const fields = Object.fromEntries(
      Object.entries(value).map(([name, part]) => [name, follow(part, name)]),
    );
    return isPoint(value) ? { ...fields, ...followPoint(value, operations) } : fields;
  };
  return ownSelection(follow(selection));
}
