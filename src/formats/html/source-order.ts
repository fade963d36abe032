/**
 * Puts back what the parser moved. `serialize.ts` has the overview.
 *
 * The parser takes text out of a table, puts a late `<link>` into the head, and gives the attributes of a late `<body>`
 * to the body that is already open. The source is then a *permutation* of the tags and texts of the tree. The hints
 * hold only that permutation and none of the content, so an edit shows wherever its node is written, and no order
 * can bring in what the tree lacks.
 *
 * - A *run* is a series of tags and texts that follow each other both in the tree and in the source.
 * - A *group* is a shortest series of runs that covers the same stretch in both.
 * - A *place*, such as `'0.2'`, is the number of a group, and the rank of a run in that group's source.
 *
 * `<table>a<tr></tr>b</table>` gives the text `ab` and then the table. In the tree's order the runs are `a` (0.1),
 * `b` (0.3), `<table>` (0.0) and `<tr></tr>` (0.2). The writer writes them so, and `reorder` sorts them by rank.
 */

import { partitionPoint } from '../../core/util/sequences.js';
import type { NodeSpan } from '../shared/spans.js';

/** A stretch of the writer's output, with the two numbers of its place. */
export interface Run {
  readonly start: number;
  end: number;
  readonly group: number;
  readonly rank: number;
}

/**
 * The place of each item of a list in the tree's order, or `undefined` for one that is in no group. `order` has the
 * list's indexes in the source's order.
 */
export function placesFor(order: readonly number[]): (string | undefined)[] {
  const places = new Array<string | undefined>(order.length);
  let [group, rank, furthest] = [0, -1, -1];
  order.forEach((index, position) => {
    if (index === position && furthest < position) return;
    if (rank < 0 || index !== order[position - 1] + 1) rank++;
    places[index] = `${group}.${rank}`;
    furthest = Math.max(furthest, index);
    if (furthest === position) [group, rank] = [group + 1, -1];
  });
  return places;
}

export function parsePlace(place: string | undefined): Pick<Run, 'group' | 'rank'> | null {
  const found = place === undefined ? null : /^(\d+)\.(\d+)$/.exec(place);
  return found && { group: Number(found[1]), rank: Number(found[2]) };
}

/**
 * A text with the runs of each group in the order of their ranks, and a function that gives a character's new offset.
 * A group is a list of runs without gaps, and the groups are in the text's order.
 */
export function reorder(
  text: string,
  groups: readonly (readonly Run[])[],
): { text: string; offsetOf: (offset: number) => number } {
  const shifts = new Map<Run, number>();
  let result = '';
  for (const group of groups) {
    result += text.slice(result.length, group[0].start);
    for (const run of [...group].sort((a, b) => a.rank - b.rank)) {
      shifts.set(run, result.length - run.start);
      result += text.slice(run.start, run.end);
    }
  }
  const runs = groups.flat();
  const offsetOf = (offset: number): number => {
    const run = runs.at(partitionPoint(runs, ({ end }) => end <= offset));
    return run && run.start <= offset ? offset + (shifts.get(run) as number) : offset;
  };
  return { text: result + text.slice(result.length), offsetOf };
}

/** Moves spans as `reorder` moved their text. Each then reaches from the first to the last of its parts. */
export function moveSpans(root: NodeSpan, offsetOf: (offset: number) => number): void {
  const spans = [root];
  for (const { children, attributes } of spans) {
    for (const part of [...children, ...attributes]) if (part) spans.push(part);
  }
  for (const span of spans.reverse()) {
    const isEmpty = span.end === span.start;
    const [first, last] = [offsetOf(span.start), offsetOf(span.end - 1)];
    span.start = isEmpty ? first : Math.min(first, last);
    span.end = isEmpty ? first : Math.max(first, last) + 1;
    for (const child of span.children) {
      if (!child || child.start === child.end) continue;
      span.start = Math.min(span.start, child.start);
      span.end = Math.max(span.end, child.end);
    }
  }
}
