/** Lining up two sequences in close to linear time. Nothing here knows about nodes. */

/** For each item of a new sequence, the index of its partner in the old one, or -1. */
export type Partners = Int32Array;

export const noPartners = (length: number): Partners => new Int32Array(length).fill(-1);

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
export function longestRun(partners: Partners): number[] {
  /** For each length, the item that ends the run of that length with the smallest partner. */
  const ends: number[] = [];
  const previous = noPartners(partners.length);
  partners.forEach((partner, index) => {
    if (partner < 0) return;
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (partners[ends[middle]] < partner) low = middle + 1;
      else high = middle;
    }
    previous[index] = ends[low - 1] ?? -1;
    ends[low] = index;
  });
  const run: number[] = [];
  for (let index = ends.at(-1) ?? -1; index >= 0; index = previous[index]) run.push(index);
  return run.reverse();
}

/** How far an alignment may stray beyond the difference in length, and how wide it may get in all. */
const SLACK = 12;
const MAX_BAND = 128;

/**
 * The pairs of indexes, in order, with the best total score. A score of 0 forbids a pair. Only a band
 * around the diagonal is searched, and if that would be too wide, items are paired by position.
 */
export function align(
  rows: number,
  columns: number,
  score: (row: number, column: number) => number,
): [number, number][] {
  const below = Math.max(0, rows - columns) + SLACK;
  const width = Math.abs(rows - columns) + 2 * SLACK + 1;
  const pairs: [number, number][] = [];
  if (Math.min(width, rows, columns) > MAX_BAND) {
    for (let i = 0; i < rows && i < columns; i++) if (score(i, i) > 0) pairs.push([i, i]);
    return pairs;
  }
  const first = (row: number): number => Math.max(0, row - below);
  const span = Math.min(width, columns);
  /** The best total for what is left from a row and column on. */
  const totals = new Float64Array(rows * span);
  const isInBand = (row: number, column: number): boolean =>
    row < rows && column < columns && column >= first(row) && column < first(row) + span;
  const total = (row: number, column: number): number =>
    isInBand(row, column) ? totals[row * span + column - first(row)] : 0;
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = Math.min(columns, first(row) + span) - 1; column >= first(row); column--) {
      const paired = score(row, column) + total(row + 1, column + 1);
      totals[row * span + column - first(row)] = Math.max(
        paired,
        total(row + 1, column),
        total(row, column + 1),
      );
    }
  }
  for (let row = 0, column = 0; total(row, column) > 0; ) {
    const gain = score(row, column);
    if (gain > 0 && total(row, column) === gain + total(row + 1, column + 1)) pairs.push([row++, column++]);
    else if (total(row, column) === total(row + 1, column)) row++;
    else column++;
  }
  return pairs;
}
