import { isObject } from '../../core/node/arguments.js';
import { ownJson } from '../../core/node/json.js';
import type { Json } from '../../core/node/types.js';
import { isPathStep } from '../../core/tree/cursor.js';
import type { Operation } from '../operations/operation.js';
import { mapPoint, type Point } from '../operations/points.js';

/** A selection is any JSON value, in which points may stand at any depth. */

export const ownSelection = (selection: unknown): Json => ownJson(selection ?? null, 'a selection');

function isPoint(value: unknown): value is Point {
  return (
    isObject(value) &&
    Array.isArray(value.path) &&
    value.path.every(isPathStep) &&
    Number.isInteger(value.offset) &&
    (value.offset as number) >= 0
  );
}

/** Moves each point in a selection, at any depth, along with the operations. */
export function followSelection(selection: Json, operations: readonly Operation[]): Json {
  if (selection === null) return null;
  const follow = (value: unknown): unknown => {
    if (isPoint(value)) return { ...value, ...mapPoint(value, operations, { followMoves: true }) };
    if (Array.isArray(value)) return value.map(follow);
    return isObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, follow(part)]))
      : value;
  };
  return ownSelection(follow(selection));
}
