/**
 * A three-way merge of sequences, by the diff3 algorithm: each side's diff against the base gives hunks, hunks of the two
 * sides that meet form a region, and a region in which the sides differ is a conflict.
 */

import { diffSequences } from '../../core/util/diff-sequences.js';
import { getOrCreate, isSameList } from '../../core/util/sequences.js';
import type { BySide, Side } from '../three-way/sides.js';
import { bySide, otherSide } from '../three-way/sides.js';

/** A stretch of the base that one side replaced. */
export interface Hunk {
  readonly side: Side;
  /** Indexes in the base: of the first item that left, and of the next that stayed. They are equal for an insertion. */
  readonly from: number;
  readonly end: number;
}

export interface SequenceHunk<T> extends Hunk {
  readonly removed: readonly T[];
  readonly inserted: readonly T[];
  /** How far it could be read as lying: `not ` could also have been put in as ` not`, one place earlier. */
  readonly earliest: number;
}

export interface Diff3Rules<T> {
  /** Items with one key count as the same. */
  readonly keyOf: (item: T) => string;
  /** Whether two hunks of one side with only such items between them are one. */
  readonly isFiller: (item: T) => boolean;
  /** Whether hunks of different sides belong to one region. It is only asked of those that at least touch. */
  readonly meet: (a: SequenceHunk<T>, b: SequenceHunk<T>) => boolean;
}

/** A stretch of the result. Where neither side changed it, the three lists differ at most in what the keys leave out. */
export interface Chunk<T> {
  readonly type: 'unchanged' | Side | 'agreed' | 'conflict';
  readonly base: readonly T[];
  readonly ours: readonly T[];
  readonly theirs: readonly T[];
}

function hunksFor<T>(
  side: Side,
  items: [readonly T[], readonly T[]],
  [old, now]: number[][],
  isFiller: (item: T) => boolean,
): SequenceHunk<T>[] {
  const spans: { from: number; end: number; to: number; toEnd: number; earliest: number }[] = [];
  const runs = [...diffSequences(old, now), { from: old.length, to: now.length, length: 0 }];
  let [from, to] = [0, 0];
  for (const run of runs) {
    const span = { from, end: run.from, to, toEnd: run.to, earliest: from };
    [from, to] = [run.from + run.length, run.to + run.length];
    if (span.from === span.end && span.to === span.toEnd) continue;
    const last = spans.at(-1);
    if (last && items[0].slice(last.end, span.from).every(isFiller)) {
      Object.assign(last, { end: span.end, toEnd: span.toEnd });
    } else {
      spans.push(span);
    }
  }
  // An insertion or a removal goes as late as it can, so that two that are the same lie at the same place.
  for (const [index, span] of spans.entries()) {
    const [keys, start, end] =
      span.from === span.end ? [now, span.to, span.toEnd] : [old, span.from, span.end];
    if (span.from < span.end && span.to < span.toEnd) continue;
    let [up, down] = [0, 0];
    while (span.from - up > (spans[index - 1]?.end ?? 0) && keys[start - up - 1] === keys[end - up - 1]) up++;
    while (
      span.end + down < (spans[index + 1]?.from ?? old.length) &&
      keys[start + down] === keys[end + down]
    )
      down++;
    span.earliest -= up;
    for (const field of ['from', 'end', 'to', 'toEnd'] as const) span[field] += down;
  }
  return spans.map(({ from, end, to, toEnd, earliest }) => ({
    side,
    from,
    end,
    earliest,
    removed: items[0].slice(from, end),
    inserted: items[1].slice(to, toEnd),
  }));
}

/** Hunks in order, in groups. A group reaches from the first to the last of two that meet. */
export function regionsOf<H extends Hunk & { earliest?: number }>(
  hunks: BySide<readonly H[]>,
  meet: (a: H, b: H) => boolean,
): H[][] {
  const all = [...hunks.ours, ...hunks.theirs].sort((a, b) => a.from - b.from || a.end - b.end);
  const starts: number[] = [];
  const earlier: BySide<number[]> = { ours: [], theirs: [] };
  for (const [index, hunk] of all.entries()) {
    const others = earlier[otherSide(hunk.side)];
    let first = index;
    for (let i = others.length - 1; i >= 0 && all[others[i]].end >= (hunk.earliest ?? hunk.from); i--)
      if (meet(all[others[i]], hunk)) first = others[i];
    if (first === index) starts.push(index);
    while ((starts.at(-1) as number) > first) starts.pop();
    earlier[hunk.side].push(index);
  }
  return starts.map((start, i) => all.slice(start, starts[i + 1]));
}

/** Where a region ends in the base. */
export const endOf = (region: readonly Hunk[]): number =>
  region.reduce((end, hunk) => Math.max(end, hunk.end), 0);

export function diff3<T>(
  base: readonly T[],
  versions: BySide<readonly T[]>,
  { keyOf, isFiller, meet }: Diff3Rules<T>,
): Chunk<T>[] {
  const numbers = new Map<string, number>();
  const numbered = (items: readonly T[]): number[] =>
    items.map((item) => getOrCreate(numbers, keyOf(item), () => numbers.size));
  const old = numbered(base);
  const hunks = bySide((side) =>
    hunksFor(side, [base, versions[side]], [old, numbered(versions[side])], isFiller),
  );
  const chunks: Chunk<T>[] = [];
  const done = { base: 0, ours: 0, theirs: 0 };
  function advance(end: number, region: readonly SequenceHunk<T>[]): void {
    const length = end - done.base;
    const take = (side: Side): readonly T[] => {
      const growth = region.reduce(
        (sum, hunk) => sum + (hunk.side === side ? hunk.inserted.length - hunk.removed.length : 0),
        0,
      );
      done[side] += length + growth;
      return versions[side].slice(done[side] - length - growth, done[side]);
    };
    const { ours, theirs } = bySide(take);
    const isShared = region.some(({ side }) => side !== region[0].side);
    const isAgreed = isShared && isSameList(ours, theirs, (a, b) => keyOf(a) === keyOf(b));
    const type = isShared ? (isAgreed ? 'agreed' : 'conflict') : (region[0]?.side ?? 'unchanged');
    chunks.push({ type, base: base.slice(done.base, end), ours, theirs });
    done.base = end;
  }
  for (const region of regionsOf(hunks, meet)) {
    advance(region[0].from, []);
    advance(endOf(region), region);
  }
  advance(base.length, []);
  return chunks;
}
