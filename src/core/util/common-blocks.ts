/**
 * The long stretches that two large texts have in common, at about the speed at which the engine compares strings.
 *
 * After the common start and end, a sample from the middle of the old text is looked up in the new one. Where it is
 * found it parts both texts in two, and each half is treated alike. So `k` edits cost about `k log n` searches.
 */

import { addRun, type Run } from './diff-sequences.js';

const SAMPLE_LENGTH = 96;
/** A shorter difference is not searched for what it has in common. */
const SHORTEST_SEARCHED = 512;

/** The greatest length up to `most` whose parts all pass a test, which is asked of long stretches first. */
function longestSame(most: number, isSame: (start: number, end: number) => boolean): number {
  let length = 0;
  for (let step = 1 << 15; step > 0; step >>= 3) {
    while (length + step <= most && isSame(length, length + step)) length += step;
  }
  return length;
}

/** Where a sample occurs in a text, or -1. The search widens from an offset, so that a near place wins. */
function findNear(text: string, sample: string, offset: number): number {
  for (let radius = SAMPLE_LENGTH; ; radius *= 8) {
    const start = Math.max(0, offset - radius);
    const found = text.slice(start, offset + radius + sample.length).indexOf(sample);
    if (found >= 0) return start + found;
    if (radius > text.length) return -1;
  }
}

/** Adds the runs of two parts that begin at `from` and `to`. It recurses as often as the old part can be halved. */
function addCommon(runs: Run[], before: string, after: string, from: number, to: number): void {
  const shorter = Math.min(before.length, after.length);
  const prefix = longestSame(shorter, (start, end) => before.slice(start, end) === after.slice(start, end));
  const suffix = longestSame(
    shorter - prefix,
    (start, end) =>
      before.slice(before.length - end, before.length - start) ===
      after.slice(after.length - end, after.length - start),
  );
  addRun(runs, from, to, prefix);
  const [removed, added] = [before, after].map((text) => text.slice(prefix, text.length - suffix));
  if (Math.min(removed.length, added.length) >= SHORTEST_SEARCHED) {
    // The first sample may lie on an edit.
    for (const share of [1 / 2, 1 / 3, 2 / 3]) {
      const cut = Math.floor(removed.length * share);
      const found = findNear(
        added,
        removed.slice(cut, cut + SAMPLE_LENGTH),
        Math.floor(added.length * share),
      );
      if (found < 0) continue;
      addCommon(runs, removed.slice(0, cut), added.slice(0, found), from + prefix, to + prefix);
      addCommon(runs, removed.slice(cut), added.slice(found), from + prefix + cut, to + prefix + found);
      break;
    }
  }
  addRun(runs, from + before.length - suffix, to + after.length - suffix, suffix);
}

/** Stretches that are the same in two texts, in the order of both. It may miss some, and may cut them anywhere. */
export function commonBlocks(before: string, after: string): Run[] {
  const runs: Run[] = [];
  addCommon(runs, before, after, 0, 0);
  return runs;
}
