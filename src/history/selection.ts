import type { Operation } from '../change/operation.js';
import { mapPoint, type Point } from '../change/points.js';
import { isObject } from '../node/arguments.js';
import { ownJson } from '../node/json.js';
import type { Json } from '../node/types.js';
import { isPathStep } from '../tree/cursor.js';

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
