/** Lining up two sequences in close to linear time. Nothing here knows about nodes. */

/** For each item of a new sequence, the index of its partner in the old one, or -1. */
export type Partners = Int32Array;

export const noPartners = (length: number): Partners => new Int32Array(length).fill(-1);

/** Adds an item to the list that a map has for a key. */
export function append<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  const items = lists.get(key);
  if (items) items.push(item);
  else lists.set(key, [item]);
}

/** How many items pass a test, in a list where those that do come first. */
export function partitionPoint<T>(items: ArrayLike<T>, test: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Pairs the items whose key occurs once on each side. Those that have a partner or no key are left out. */
export function pairUnique<T>(
  before: readonly T[],
  after: readonly T[],
  partners: Partners,
  keyOf: (item: T, index: number) => unknown,
): void {
  const taken = new Set(partners);
  const index = (items: readonly T[], isFree: (i: number) => boolean): Map<unknown, number> => {
    const byKey = new Map<unknown, number>();
    items.forEach((item, i) => {
      const key = isFree(i) ? keyOf(item, i) : undefined;
      if (key !== undefined) byKey.set(key, byKey.has(key) ? -1 : i);
    });
    return byKey;
  };
  if (!partners.includes(-1) || taken.size > before.length) return;
  const old = index(before, (i) => !taken.has(i));
  for (const [key, i] of index(after, (i) => partners[i] < 0)) if (i >= 0) partners[i] = old.get(key) ?? -1;
}

/** The indexes of a longest run of items whose partners are in order too. */
export function longestIncreasingSubsequence(partners: Partners): number[] {
  /** For each length, the item that ends the run of that length with the smallest partner. */
  const ends: number[] = [];
  const previous = noPartners(partners.length);
  partners.forEach((partner, index) => {
    if (partner < 0) return;
    const low = partitionPoint(ends, (end) => partners[end] < partner);
    previous[index] = ends[low - 1] ?? -1;
    ends[low] = index;
  });
  const run: number[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) run.push(index);
  return run.reverse();
}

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

/** A way through two sequences, as a list from its end: each step is a difference and the run after it. */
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
        // Of two ways that got equally far, the one that is further from an end has more left to find.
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

/** What two sequences have in common, in order. Long ones are first pinned where three items in a row are unique. */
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

/** How many very same items two lists have at their start, with some that count anyway, and then at their end. */
export function sharedEnds<T>(
  first: readonly T[],
  second: readonly T[],
  known = 0,
): [start: number, end: number] {
  // V8 reads a copy of a frozen array many times as fast.
  const a = [...first];
  const b = [...second];
  const shorter = Math.min(a.length, b.length);
  let start = known;
  let end = 0;
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return [start, end];
}
