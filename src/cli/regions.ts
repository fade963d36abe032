/**
 * A region is what one set of conflict markers goes around. The invariant: to keep theirs in some regions and ours in
 * the others gives the file that the merge gives when their conflicts are resolved so. A conflict that touches several
 * places, such as a start tag and its end tag, therefore has one region over them all.
 *
 * The conflicts' spans are only a first guess. They are tried against real merges, and grow where they fail.
 */

import { append, type Hunk, isSameList, partitionPoint, sharedEnds } from '../core/util/sequences.js';
import { conflictSpans, type Render, type Span } from './conflict-spans.js';
import { diffLines, type Lines } from './lines.js';

interface Group extends Span {
  readonly conflicts: readonly number[];
}

export interface Region extends Group {
  /** What theirs has in place of the span. */
  readonly theirs: Lines;
}

/** After so many failed guesses, one region goes around all conflicts. */
const ATTEMPTS = 6;

/** Their side is read for every fourth region at once, which keeps the changes apart in a diff. */
const STRIDE = 4;

/** The choices that a guess is tried with, by a region's index: all theirs, and mixes of neighbours. */
const TRIALS: readonly ((index: number) => boolean)[] = [
  () => true,
  (index) => index % 2 === 0,
  (index) => index % 2 === 1,
  (index) => index % 3 > 0,
];

/** Joins groups that share a line, or of which one is an insertion at the other's edge. */
function joinOverlapping(groups: readonly Group[]): Group[] {
  const joined: { from: number; to: number; conflicts: number[] }[] = [];
  for (const { from, to, conflicts } of groups.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    const last = joined.at(-1);
    if (last && (from < last.to || (from === last.to && (from === to || last.from === last.to)))) {
      last.to = Math.max(last.to, to);
      for (const conflict of conflicts) last.conflicts.push(conflict);
    } else {
      joined.push({ from, to, conflicts: [...conflicts] });
    }
  }
  return joined;
}

/** A span that makes the groups under it grow and join. */
const cover = (...spans: Span[]): Group => ({
  from: Math.min(...spans.map(({ from }) => from)),
  to: Math.max(...spans.map(({ to }) => to)),
  conflicts: [],
});

function nearestGroup(groups: readonly Group[], { from, fromEnd }: Hunk): Group {
  const index = partitionPoint(groups, ({ to }) => to < fromEnd);
  const [previous, next] = [groups[index - 1], groups[index]];
  return !next || (previous && fromEnd - previous.to < next.from - from) ? previous : next;
}

/** Their side of each group, and a cover for each change that lies outside its group. */
function readTheirs(ours: Lines, groups: readonly Group[], render: Render): [Region[], Group[]] {
  const sides = new Map<Group, Lines>();
  const covers: Group[] = [];
  for (let offset = 0; offset < Math.min(STRIDE, groups.length); offset++) {
    const chosen = groups.filter((_, index) => index % STRIDE === offset);
    const lines = render(chosen.flatMap(({ conflicts }) => conflicts));
    const hunks = new Map<Group, Hunk[]>();
    for (const hunk of diffLines(ours, lines)) append(hunks, nearestGroup(chosen, hunk), hunk);
    for (const [group, own] of hunks) {
      const [first, last] = [own[0], own[own.length - 1]];
      const [above, below] = [first.from - group.from, group.to - last.fromEnd];
      if (above < 0 || below < 0) covers.push(cover(group, { from: first.from, to: last.fromEnd }));
      const changed = lines.slice(first.to, last.toEnd);
      sides.set(
        group,
        ours.slice(group.from, first.from).concat(changed, ours.slice(last.fromEnd, group.to)),
      );
    }
  }
  const regions = groups.map((group) => ({
    ...group,
    theirs: sides.get(group) ?? ours.slice(group.from, group.to),
  }));
  return [regions, covers];
}

/** Keeps theirs in some regions. Wherever the merge gives something else, this covers the two nearest of them. */
function tryChoice(ours: Lines, chosen: readonly Region[], render: Render): Group[] {
  if (chosen.length < 2) return [];
  const kept: string[] = [];
  let at = 0;
  const middles = chosen.map(({ from, to, theirs }) => {
    for (const line of ours.slice(at, from).concat(theirs)) kept.push(line);
    at = to;
    return kept.length - theirs.length / 2;
  });
  const merged = render(chosen.flatMap(({ conflicts }) => conflicts));
  return diffLines(kept.concat(ours.slice(at)), merged).map(({ from, fromEnd }) => {
    const next = partitionPoint(middles, (middle) => middle < (from + fromEnd) / 2);
    const index = Math.min(Math.max(next, 1), chosen.length - 1);
    return cover(chosen[index - 1], chosen[index]);
  });
}

/** The indentation of a line that begins with a start tag. Any other line counts as deeper than all of those. */
const depthOf = (line: string): number => /^\s*(?=<[^/])/.exec(line)?.[0].length ?? Infinity;

/** A region without the lines that both sides begin and end with. If the sides are the same, it stays whole. */
export function trimRegion(ours: Lines, region: Region): Region {
  const { from, to, conflicts, theirs } = region;
  const own = ours.slice(from, to);
  if (isSameList(own, theirs)) return region;
  const [prefix, suffix] = sharedEnds(own, theirs);
  // Lines that only one side has can often slide up. They read best from the start tag that is least indented.
  const [longest] = sharedEnds(own.toReversed(), theirs.toReversed());
  const longer = own.length > theirs.length ? own : theirs;
  let shift = 0;
  for (let up = 1; up <= Math.min(prefix, longest - suffix); up++)
    if (depthOf(longer[prefix - up]) < depthOf(longer[prefix - shift])) shift = up;
  const [start, end] = [prefix - shift, suffix + shift];
  return { from: from + start, to: to - end, conflicts, theirs: theirs.slice(start, theirs.length - end) };
}

/** The regions in order. Each conflict is in one. `lineOf` places a conflict whose two sides give the same text. */
export function findRegions(
  ours: Lines,
  count: number,
  render: Render,
  lineOf: (conflict: number) => number,
): Region[] {
  let groups = conflictSpans(ours, count, render).map((span, conflict): Group => {
    const from = span?.from ?? Math.min(lineOf(conflict), ours.length - 1);
    return { from, to: span?.to ?? from + 1, conflicts: [conflict] };
  });
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    groups = joinOverlapping(groups);
    const [regions, outside] = readTheirs(ours, groups, render);
    const choices = TRIALS.map((isTheirs) => regions.filter((_, index) => isTheirs(index)));
    const covers =
      outside.length > 0 ? outside : choices.flatMap((chosen) => tryChoice(ours, chosen, render));
    if (covers.length === 0) return regions.map((region) => trimRegion(ours, region));
    groups = groups.concat(covers);
  }
  const conflicts = groups.flatMap((group) => group.conflicts);
  return [trimRegion(ours, { from: 0, to: ours.length, conflicts, theirs: render(conflicts) })];
}
