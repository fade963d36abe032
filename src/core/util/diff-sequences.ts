/**
 * What two sequences have in common, in linear time: Myers's O(ND) algorithm with a bound on its search, between
 * anchors that are found as in patience diff. The result is always common to both, but may not be the longest.
 */

import { longestIncreasingSubsequence, noPartners, pairUnique } from './sequences.js';

/** A stretch that two sequences have in common: at `from` in the old one, and at `to` in the new. */
export interface Run {
  from: number;
  to: number;
  length: number;
}

/** Adds a run to a list in order, as part of the last one if it continues that. */
export function addRun(runs: Run[], from: number, to: number, length: number): void {
  const last = runs.at(-1);
  if (last && last.from + last.length === from && last.to + last.length === to) last.length += length;
  else if (length > 0) runs.push({ from, to, length });
}

/** How many differences one search looks ahead. It then settles for its best start, which keeps the whole linear. */
const HORIZON = 64;

/** A path through Myers's edit graph, linked from its end. Each link is one difference and the run after it. */
interface EditPath extends Run {
  readonly previous: EditPath | null;
}

const reach = (step: EditPath): number => step.from + step.to + 2 * step.length;

/** Myers's algorithm on what lies between the last of `runs` and a run that is known to come next. */
function addRunsUpTo(a: readonly number[], b: readonly number[], runs: Run[], next: Run): void {
  const slide = (from: number, to: number, previous: EditPath | null): EditPath | null => {
    if (from > next.from || to > next.to) return null;
    let length = 0;
    while (from + length < next.from && to + length < next.to && a[from + length] === b[to + length])
      length++;
    return { from, to, length, previous };
  };
  const last = runs.at(-1) ?? { from: 0, to: 0, length: 0 };
  let [from, to] = [last.from + last.length, last.to + last.length];
  while (from < next.from && to < next.to) {
    let best = slide(from, to, null) as EditPath;
    let front: (EditPath | null)[] = [best];
    while (front.length <= HORIZON && reach(best) < next.from + next.to) {
      const wider: (EditPath | null)[] = [];
      for (let i = 0; i <= front.length; i++) {
        const [left, right] = [i > 0 ? front[i - 1] : null, i < front.length ? front[i] : null];
        const removes =
          left &&
          left.from + left.length < next.from &&
          (!right || reach(left) >= reach(right) || right.to + right.length === next.to);
        const step = removes
          ? slide(left.from + left.length + 1, left.to + left.length, left)
          : right && slide(right.from + right.length, right.to + right.length + 1, right);
        // Of two paths that got equally far, the one nearer to the main diagonal has more left to match.
        if (step && reach(step) >= reach(best) + Number(2 * i > front.length)) best = step;
        wider.push(step);
      }
      front = wider;
    }
    const steps: EditPath[] = [];
    for (let step: EditPath | null = best; step; step = step.previous) steps.push(step);
    for (const step of steps.reverse()) addRun(runs, step.from, step.to, step.length);
    [from, to] = [best.from + best.length, best.to + best.length];
  }
  addRun(runs, next.from, next.to, next.length);
}

/** What two sequences have in common, in order. Long ones are anchored where three items in a row are unique. */
export function diffSequences(a: readonly number[], b: readonly number[]): Run[] {
  const runs: Run[] = [];
  if (a.length + b.length > HORIZON) {
    const triples = (items: readonly number[]): number[] =>
      items
        .slice(2)
        .map(
          (third, i) => (Math.imul(items[i], 0x2f0b4c47) ^ Math.imul(items[i + 1], 0x1b873593) ^ third) >> 1,
        );
    const after = triples(b);
    const partners = noPartners(after.length);
    pairUnique(triples(a), after, partners, (triple) => triple);
    for (const to of longestIncreasingSubsequence(partners)) {
      if (a[partners[to]] === b[to]) addRunsUpTo(a, b, runs, { from: partners[to], to, length: 1 });
    }
  }
  addRunsUpTo(a, b, runs, { from: a.length, to: b.length, length: 0 });
  return runs;
}
