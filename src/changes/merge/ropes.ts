/** Cutting a text into the pieces that are merged, and joining those again, each with its spelling. */

import { isEqualJson } from '../../core/node/json.js';
import { makeRope, marksIn, type Rope } from '../../core/node/rope.js';
import { shiftMark } from '../../core/node/spelling.js';

/**
 * A rope for each of `parts`, which add up to its text. A mark that reaches into the next part is lost, or with
 * `keepsMarks` the two parts stay one.
 */
export function splitRope(
  rope: Rope,
  parts: readonly string[],
  { keepsMarks }: { keepsMarks: boolean },
): Rope[] {
  const marks = marksIn(rope);
  const ropes: Rope[] = [];
  let [start, end, first, next] = [0, 0, 0, 0];
  for (const part of parts) {
    end += part.length;
    while (next < marks.length && (marks[next].offset < end || end === rope.data.length)) next++;
    if (keepsMarks && next > first && marks[next - 1].offset + marks[next - 1].length > end) continue;
    const inside = marks.slice(first, next).map((mark) => shiftMark(mark, -start));
    ropes.push(makeRope(rope.data.slice(start, end), inside));
    [start, first] = [end, next];
  }
  return ropes;
}

/** Ropes in a row. Unlike `joinRopes` it keeps the marks of no length where they meet. */
export function joinAll(ropes: readonly Rope[]): Rope {
  let data = '';
  const marks = ropes.flatMap((rope) => {
    data += rope.data;
    return marksIn(rope).map((mark) => shiftMark(mark, data.length - rope.data.length));
  });
  return makeRope(data, marks);
}

export const hasSameSpelling = (a: Rope, b: Rope): boolean =>
  a.data === b.data && isEqualJson(marksIn(a), marksIn(b));
