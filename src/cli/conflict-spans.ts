/**
 * Which lines each conflict is about: those that change when it alone is resolved as theirs.
 *
 * A merge for each conflict would take quadratic time, so this is group testing. A round sorts the conflicts into
 * groups by their number modulo a prime, and resolves one group at a time. A conflict's lines are among those that
 * changed with each group that it was in. Of 100 conflicts, number 40 is tried with 7, 18, 29... and then with 1, 14,
 * 27..., and only its own lines change both times.
 */

import { append, type Hunk } from '../core/util/sequences.js';
import { diffLines, type Lines } from './lines.js';

/** The merged file, with these conflicts resolved as theirs and all others as ours. Conflicts are numbered from 0. */
export type Render = (asTheirs: readonly number[]) => Lines;

/** The lines from `from` up to `to`, in the file that has ours at every conflict. It is empty for an insertion. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

const PRIMES = [11, 13, 17, 19, 23, 29, 31];

/** All lines where a hunk might as well stand: added or removed lines can slide along lines that repeat them. */
function slidingSpan(before: Lines, after: Lines, { from, fromEnd, to, toEnd }: Hunk): Span {
  if (from < fromEnd && to < toEnd) return { from, to: fromEnd };
  const moved = from < fromEnd ? before.slice(from, fromEnd) : after.slice(to, toEnd);
  let [up, down] = [0, 0];
  while (before[from - 1 - up] === moved.at(-1 - (up % moved.length))) up++;
  while (before[fromEnd + down] === moved[down % moved.length]) down++;
  return { from: from - up, to: fromEnd + down };
}

/** The places that differ. Place `2 * i + 1` is line `i`, and place `2 * i` is the gap before it. */
function changedPlaces(before: Lines, after: Lines): Set<number> {
  const places = new Set<number>();
  for (const hunk of diffLines(before, after)) {
    const { from, to } = slidingSpan(before, after, hunk);
    // Where the number of lines changes, some may have been added in the gap at either end.
    const inset = hunk.fromEnd - hunk.from === hunk.toEnd - hunk.to ? 1 : 0;
    for (let place = 2 * from + inset; place <= 2 * to - inset; place++) places.add(place);
  }
  return places;
}

/** For each conflict, a span from its first changed line to its last, or `null` if it changes none. */
export function conflictSpans(ours: Lines, count: number, render: Render): (Span | null)[] {
  const places: number[][] = [];
  let unsure = Array.from({ length: count }, (_, conflict) => conflict);
  for (const prime of PRIMES) {
    const groups = new Map<number, number[]>();
    for (const conflict of unsure) append(groups, conflict % prime, conflict);
    unsure = [];
    let hasNarrowed = false;
    for (const group of groups.values()) {
      const changed = changedPlaces(ours, render(group));
      const all = [...changed].sort((a, b) => a - b);
      for (const conflict of group) {
        const known: number[] | undefined = places[conflict];
        places[conflict] = known && group.length > 1 ? known.filter((place) => changed.has(place)) : all;
        hasNarrowed ||= places[conflict].length !== known?.length;
        if (group.length > 1 && places[conflict].length > 1) unsure.push(conflict);
      }
    }
    if (!hasNarrowed) break;
  }
  return places.map((own) =>
    own.length > 0 ? { from: Math.floor(own[0] / 2), to: Math.ceil(own[own.length - 1] / 2) } : null,
  );
}
