/**
 * A text with its marks, as a balanced tree in which each mark is a leaf. Cutting and joining cost the
 * height of the tree, where in a record they cost all the characters and all the marks.
 *
 * A mark that is cut is lost, and so is one of no length that is touched.
 */

import { fittingMarks, makeMark } from './spelling.js';
import type { Mark } from './types.js';

export interface Rope {
  /** The whole text. Engines join strings lazily, so it costs nothing until a character of it is read. */
  readonly data: string;
  /** How a leaf was spelled, if it is a mark. */
  readonly source: string | null;
  readonly left: Rope | null;
  readonly right: Rope | null;
  readonly height: number;
}

type Branch = Rope & { readonly left: Rope; readonly right: Rope };

const isBranch = (rope: Rope): rope is Branch => rope.height > 0;

function leaf(data: string, source: string | null = null): Rope {
  return { data, source, left: null, right: null, height: 0 };
}

function branch(left: Rope, right: Rope): Branch {
  return {
    data: left.data + right.data,
    source: null,
    left,
    right,
    height: 1 + Math.max(left.height, right.height),
  };
}

/** A branch of two ropes whose heights differ by at most two, rotated as in an AVL tree. */
function balanced(left: Rope, right: Rope): Rope {
  if (left.height > right.height + 1) {
    const { left: outer, right: inner } = left as Branch;
    return isBranch(inner) && inner.height > outer.height
      ? branch(branch(outer, inner.left), branch(inner.right, right))
      : branch(outer, branch(inner, right));
  }
  if (right.height <= left.height + 1) return branch(left, right);
  const { left: inner, right: outer } = right as Branch;
  return isBranch(inner) && inner.height > outer.height
    ? branch(branch(left, inner.left), branch(inner.right, outer))
    : branch(branch(left, inner), outer);
}

const isNothing = (rope: Rope): boolean => rope.height === 0 && rope.data === '' && rope.source === null;

function concat(left: Rope, right: Rope): Rope {
  if (isNothing(left) || isNothing(right)) return isNothing(left) ? right : left;
  if (isBranch(left) && left.height > right.height + 1) return balanced(left.left, concat(left.right, right));
  if (isBranch(right) && right.height > left.height + 1)
    return balanced(concat(left, right.left), right.right);
  return branch(left, right);
}

/** A rope of a text. A mark that is out of order or out of bounds is left out. */
export function makeRope(data: string, marks: readonly Mark[]): Rope {
  if (marks.length === 0) return leaf(data);
  const leaves: Rope[] = [];
  let done = 0;
  for (const { offset, length, source } of fittingMarks(marks, data.length)) {
    if (offset > done) leaves.push(leaf(data.slice(done, offset)));
    done = offset + length;
    leaves.push(leaf(data.slice(offset, done), source));
  }
  leaves.push(leaf(data.slice(done)));
  const build = (start: number, end: number): Rope =>
    end - start === 1
      ? leaves[start]
      : concat(build(start, (start + end) >> 1), build((start + end) >> 1, end));
  return build(0, leaves.length);
}

export function ropeBefore(rope: Rope, offset: number): Rope {
  if (!isBranch(rope))
    return offset > 0 && offset >= rope.data.length ? rope : leaf(rope.data.slice(0, offset));
  const { length } = rope.left.data;
  return offset <= length
    ? ropeBefore(rope.left, offset)
    : concat(rope.left, ropeBefore(rope.right, offset - length));
}

export function ropeAfter(rope: Rope, offset: number): Rope {
  if (!isBranch(rope)) return offset === 0 && rope.data !== '' ? rope : leaf(rope.data.slice(offset));
  const { length } = rope.left.data;
  return offset >= length
    ? ropeAfter(rope.right, offset - length)
    : concat(ropeAfter(rope.left, offset), rope.right);
}

/** The text from `start` to `end`, read without joining the rest. */
export function textBetween(rope: Rope, start: number, end: number): string {
  return start === end ? '' : ropeBefore(ropeAfter(rope, start), end - start).data;
}

/** A rope with `inserted` in place of what is between `start` and `end`. */
export function spliceRope(rope: Rope, start: number, end: number, inserted: Rope): Rope {
  return concat(concat(ropeBefore(rope, start), inserted), ropeAfter(rope, end));
}

export function joinRopes(first: Rope, second: Rope): Rope {
  return concat(ropeBefore(first, first.data.length), ropeAfter(second, 0));
}

/** The marks that a change from `start` to `end` would lose, with offsets from `start`. By default, all. */
export function marksIn(rope: Rope, start = 0, end = rope.data.length): Mark[] {
  const marks: Mark[] = [];
  const visit = (part: Rope, offset: number): void => {
    const { length } = part.data;
    if (offset > end || offset + length < start) return;
    if (isBranch(part)) {
      visit(part.left, offset);
      visit(part.right, offset + part.left.data.length);
    } else if (part.source !== null && (length === 0 || (offset < end && offset + length > start))) {
      marks.push(makeMark(offset - start, length, part.source));
    }
  };
  visit(rope, 0);
  return marks;
}
