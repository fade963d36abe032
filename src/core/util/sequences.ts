/** Small algorithms on sequences. Nothing here knows about nodes. */

/** For each item of a new sequence, the index of its partner in the old one, or -1. */
export type Partners = Int32Array;

export const noPartners = (length: number): Partners => new Int32Array(length).fill(-1);

/** Adds an item to the list that a map has for a key. */
export function append<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  const items = lists.get(key);
  if (items) items.push(item);
  else lists.set(key, [item]);
}

/** What a map has for a key. If it has nothing, `create` makes that. */
export function getOrCreate<K, T>(map: Map<K, T>, key: K, create: () => T): T {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as T;
}

/** Whether two lists have the very same items, or those that `isSame` takes for that. */
export function isSameList<T>(a: ArrayLike<T>, b: ArrayLike<T>, isSame?: (a: T, b: T) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !isSame?.(a[i], b[i])) return false;
  return true;
}

/** A list cut wherever an item doesn't continue the one before it. */
export function groupAdjacent<T>(items: readonly T[], continues: (previous: T, item: T) => boolean): T[][] {
  const groups: T[][] = [];
  items.forEach((item, index) => {
    if (index > 0 && continues(items[index - 1], item)) groups[groups.length - 1].push(item);
    else groups.push([item]);
  });
  return groups;
}

/** Binary search: how many items pass a test, in a list where those that do come first. */
export function partitionPoint<T>(items: ArrayLike<T>, test: (item: T, index: number) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (test(items[middle], middle)) low = middle + 1;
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

/** The indexes of the most items whose partners are in order too, by patience sorting. The others have moved. */
export function longestIncreasingSubsequence(partners: Partners): number[] {
  /** For each length, the item with the smallest partner that ends a subsequence of that length. */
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

/** Like `longestIncreasingSubsequence`, for the greatest sum of weights. It keeps prefix maxima in a Fenwick tree. */
export function heaviestIncreasingSubsequence(
  partners: Partners,
  weightOf: (index: number) => number,
): number[] {
  const size = partners.reduce((most, partner) => Math.max(most, partner + 1), 0);
  /** For each range of partners, the item that ends the heaviest subsequence with its partner in that range. */
  const ends = noPartners(size + 1);
  const totals = new Float64Array(partners.length);
  const previous = noPartners(partners.length);
  const heavier = (a: number, b: number): number => (b >= 0 && (a < 0 || totals[b] > totals[a]) ? b : a);
  const heaviestBelow = (partner: number): number => {
    let best = -1;
    for (let at = partner; at > 0; at -= at & -at) best = heavier(best, ends[at]);
    return best;
  };
  partners.forEach((partner, index) => {
    if (partner < 0) return;
    previous[index] = heaviestBelow(partner);
    totals[index] = (totals[previous[index]] ?? 0) + weightOf(index);
    for (let at = partner + 1; at <= size; at += at & -at) ends[at] = heavier(ends[at], index);
  });
  const indexes: number[] = [];
  for (let index = heaviestBelow(size); index >= 0; index = previous[index]) indexes.push(index);
  return indexes.reverse();
}

/** The indexes from `from` up to `fromEnd` in an old sequence, and from `to` up to `toEnd` in a new one. */
export interface Hunk {
  readonly from: number;
  readonly fromEnd: number;
  readonly to: number;
  readonly toEnd: number;
}

/** What lies before each item that kept its order, and after the last, in both sequences. A hunk may be empty. */
export function hunksOf(partners: Partners, oldLength: number): Hunk[] {
  let [from, to] = [0, 0];
  return [...longestIncreasingSubsequence(partners), partners.length].map((toEnd) => {
    const hunk = { from, fromEnd: partners[toEnd] ?? oldLength, to, toEnd };
    [from, to] = [hunk.fromEnd + 1, toEnd + 1];
    return hunk;
  });
}

/** How many very same items two lists have at their start, and then at their end. The first `known` count unseen. */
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

/** Whether a list begins with the very items of another. */
export function startsWith<T>(items: readonly T[], start: readonly T[]): boolean {
  if (start.length > items.length) return false;
  // Paths mostly differ near their ends.
  for (let i = start.length - 1; i >= 0; i--) if (items[i] !== start[i]) return false;
  return true;
}
