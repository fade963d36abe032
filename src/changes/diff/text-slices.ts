/** Several texts read as one string, and the way back from offsets in that string to the texts. */

import { isSpace } from '../../core/node/text.js';
import type { TextNode } from '../../core/node/types.js';
import { commonPrefixLength, commonSuffixLength } from '../../core/util/common-text.js';
import type { Run } from '../../core/util/diff-sequences.js';
import type { MatchNode, TextMatch } from './match-node.js';

/** A part of one text. */
export interface TextSlice {
  readonly place: MatchNode;
  readonly start: number;
  readonly data: string;
}

export const dataOf = ({ node }: MatchNode): string => (node as TextNode).data;
export const whole = (place: MatchNode): TextSlice => ({ place, start: 0, data: dataOf(place) });
export const joined = (slices: readonly TextSlice[]): string => slices.map(({ data }) => data).join('');

/** The matches for runs whose offsets count in the joined slices: a run is cut wherever a slice ends. */
export function matchesFor(
  runs: readonly Run[],
  before: readonly TextSlice[],
  after: readonly TextSlice[],
): TextMatch[] {
  const matches: TextMatch[] = [];
  let [i, j, beforeStart, afterStart] = [0, 0, 0, 0];
  for (let { from, to, length } of runs) {
    while (length > 0) {
      while (from >= beforeStart + before[i].data.length) beforeStart += before[i++].data.length;
      while (to >= afterStart + after[j].data.length) afterStart += after[j++].data.length;
      const count = Math.min(
        length,
        beforeStart + before[i].data.length - from,
        afterStart + after[j].data.length - to,
      );
      matches.push({
        before: before[i].place,
        after: after[j].place,
        from: before[i].start + from - beforeStart,
        to: after[j].start + to - afterStart,
        length: count,
      });
      [from, to, length] = [from + count, to + count, length - count];
    }
  }
  return matches;
}

/** How many characters two strings have in common at their start, and at their end. */
export interface Ends {
  readonly head: number;
  readonly tail: number;
}

/** The head and the tail that two strings share, each as long as it can be. So the two may overlap. */
export const sharedTextEnds = (a: string, b: string): Ends => ({
  head: commonPrefixLength(a, b),
  tail: commonSuffixLength(a, b),
});

/** Shortens a head and a tail of a string that overlap, so that they meet: after white space, if that is possible. */
export function withoutOverlap(text: string, { head, tail }: Ends): Ends {
  const least = text.length - tail;
  if (head <= least) return { head, tail };
  let seam = head;
  while (seam >= least && !isSpace(text.charAt(seam - 1))) seam--;
  if (seam < least) seam = head;
  return { head: seam, tail: text.length - seam };
}

/** A head and a tail as the runs between two strings of these lengths. */
export const endRuns = ({ head, tail }: Ends, oldLength: number, newLength: number): Run[] => [
  { from: 0, to: 0, length: head },
  { from: oldLength - tail, to: newLength - tail, length: tail },
];

/** A match with its two versions swapped. */
export const reversed = ({ before, after, from, to, length }: TextMatch): TextMatch => ({
  before: after,
  after: before,
  from: to,
  to: from,
  length,
});
