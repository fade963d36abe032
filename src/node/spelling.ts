/** Keeping a node's spelling in step with its value. */
import { isObject } from './arguments.js';
import { ownJson } from './json.js';
import { type Changes, changed, list, revise } from './records.js';
import type { DataNode, Mark, Spelling, TreeNode } from './types.js';

/** A spelling with some hints changed, or `undefined` if none is left. */
export function respell(spelling: Spelling | undefined, changes: Changes<Spelling>): Spelling | undefined {
  const result = changed(spelling ?? {}, changes);
  return Object.keys(result).length > 0 ? Object.freeze(result) : undefined;
}

export function withMarks(spelling: Spelling | undefined, marks: readonly Mark[]): Spelling | undefined {
  if (spelling === undefined && marks.length === 0) return undefined;
  return respell(spelling, { marks: marks.length > 0 ? list(marks) : undefined });
}

export function marksOf(node: TreeNode): readonly Mark[] {
  return node.spelling?.marks ?? [];
}

export function makeMark(offset: number, length: number, source: string): Mark {
  return Object.freeze({ offset, length, source });
}

export function shiftMark(mark: Mark, by: number): Mark {
  return by === 0 ? mark : makeMark(mark.offset + by, mark.length, mark.source);
}

/** The marks that a change from `start` to `end` leaves whole. One of no length goes if it is touched. */
export function marksOutside(marks: readonly Mark[], start: number, end: number): Mark[] {
  return marks.filter(({ offset, length }) =>
    length === 0 ? offset < start || offset > end : offset + length <= start || offset >= end,
  );
}

/** A node's spelling after `count` code units at `offset` gave way to `inserted` others. */
export function spliceSpelling(
  node: TreeNode,
  offset: number,
  count: number,
  inserted: number,
): Spelling | undefined {
  if (!node.spelling?.marks) return node.spelling;
  const kept = marksOutside(node.spelling.marks, offset, offset + count);
  return withMarks(
    node.spelling,
    kept.map((mark) => (mark.offset < offset ? mark : shiftMark(mark, inserted - count))),
  );
}

/** A copy of a node with new data and the spelling that goes with it. */
export function withData<N extends DataNode>(node: N, data: string, spelling: Spelling | undefined): N {
  if (spelling === node.spelling) return Object.freeze<DataNode>({ ...node, data }) as N;
  return revise<DataNode>(node, { data, spelling }) as N;
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isMark = (value: unknown): boolean =>
  isObject(value) && isCount(value.offset) && isCount(value.length) && isString(value.source);

function isHint([key, value]: [string, unknown]): boolean {
  if (key === 'marks' || key === 'silent') return Array.isArray(value) && value.every(isMark);
  if (key === 'gaps' || key === 'labels') return Array.isArray(value) && value.every(isString);
  return isString(value);
}

/** A frozen spelling from anywhere. A malformed hint is dropped, since the node is whole without it. */
export function ownSpelling(value: unknown): Spelling | undefined {
  if (!isObject(value)) return undefined;
  const entries = Object.entries(value);
  const hints = entries.filter(isHint);
  if (hints.length === 0) return undefined;
  return ownJson(
    hints.length === entries.length ? value : Object.fromEntries(hints),
    'a spelling',
  ) as Spelling;
}
