/** What two texts have in common, word by word, and never parting a grapheme. */

import { addRun, diffSequences, type Run } from './diff-sequences.js';
import { wordsIn } from './words.js';

let segmenter: Intl.Segmenter | undefined;

/** Longer than any grapheme of a real text. */
const GRAPHEME_REACH = 32;

function isGraphemeBoundary(text: string, offset: number): boolean {
  if (offset <= 0 || offset >= text.length) return true;
  const [before, after] = [text.charCodeAt(offset - 1), text.charCodeAt(offset)];
  if (before < 0x300 && after < 0x300) return true;
  if (!Intl.Segmenter) return (after & 0xfc00) !== 0xdc00;
  let start = Math.max(0, offset - GRAPHEME_REACH);
  // Flags are pairs of letters, which can only be counted from the first.
  while (start > 0 && offset - start < 32 * GRAPHEME_REACH && (text.charCodeAt(start) & 0xf800) === 0xd800)
    start--;
  segmenter ??= new Intl.Segmenter();
  return (
    segmenter.segment(text.slice(start, offset + 2)).containing(offset - start)?.index === offset - start
  );
}

/** A run made as long as the texts allow between its neighbours, and then cut back to whole graphemes. */
function fitted(before: string, after: string, run: Run, previous: Run, next: Run): Run {
  const shift = run.to - run.from;
  const least = Math.max(previous.from + previous.length, previous.to + previous.length - shift);
  const most = Math.min(next.from, next.to - shift);
  const isSame = (at: number): boolean => before.charCodeAt(at) === after.charCodeAt(at + shift);
  const isBoundary = (at: number): boolean =>
    isGraphemeBoundary(before, at) && isGraphemeBoundary(after, at + shift);
  let [start, end] = [run.from, run.from + run.length];
  while (start > least && isSame(start - 1)) start--;
  while (end < most && isSame(end)) end++;
  // A sequence of combining marks that is longer than any real grapheme may be cut anywhere.
  for (const limit = Math.min(end, start + GRAPHEME_REACH); start < limit && !isBoundary(start); ) start++;
  for (const limit = Math.max(start, end - GRAPHEME_REACH); end > limit && !isBoundary(end); ) end--;
  return { from: start, to: start + shift, length: end - start };
}

function commonWords(before: string, after: string, start: number): Run[] {
  const numbers = new Map<string, number>();
  const [left, right] = [before, after].map((text) => {
    const offsets = [start];
    const items = wordsIn(text).map((word, index) => {
      offsets.push(offsets[index] + word.length);
      return numbers.get(word) ?? numbers.set(word, numbers.size).size - 1;
    });
    return { items, offsets };
  });
  return diffSequences(left.items, right.items).map(({ from, to, length }) => ({
    from: left.offsets[from],
    to: right.offsets[to],
    length: left.offsets[from + length] - left.offsets[from],
  }));
}

const START: Run = { from: 0, to: 0, length: 0 };
const endOf = (before: string, after: string): Run => ({ from: before.length, to: after.length, length: 0 });

export const commonPrefixLength = (a: string, b: string): number =>
  fitted(a, b, START, START, endOf(a, b)).length;
export const commonSuffixLength = (a: string, b: string): number =>
  fitted(a, b, endOf(a, b), START, endOf(a, b)).length;

/** The stretches that two texts have in common, in order. It takes linear time, and so may miss some. */
export function commonText(before: string, after: string): Run[] {
  if (before === after) return before === '' ? [] : [{ from: 0, to: 0, length: before.length }];
  const end = endOf(before, after);
  const prefix = fitted(before, after, START, START, end);
  const suffix = fitted(before, after, end, prefix, end);
  const [removed, added] = [before.slice(prefix.length, suffix.from), after.slice(prefix.length, suffix.to)];
  const rough = [prefix, ...(removed && added ? commonWords(removed, added, prefix.length) : []), suffix];
  const runs: Run[] = [];
  rough.forEach((run, index) => {
    const { from, to, length } = fitted(before, after, run, runs.at(-1) ?? START, rough[index + 1] ?? end);
    addRun(runs, from, to, length);
  });
  return runs;
}
