import { type Rope, ropeAfter, ropeBefore, spliceRope } from '../../core/node/rope.js';
import { isSpace } from '../../core/node/text.js';
import { diffSequences } from '../../core/util/diff-sequences.js';
import { hasUnspacedScript, splitAtSpaces } from '../../core/util/words.js';
import { SIDES } from './origins.js';
import { hasSameWords } from './substance.js';

/** Three versions of one text. */

/** A stretch of the base that one side replaced by a stretch of its own text. */
interface Hunk {
  readonly from: number;
  end: number;
  readonly to: number;
  toEnd: number;
}

/** With fewer words a text is a value, such as a name, a date or a version, whose parts depend on each other. */
const PROSE_WORDS = 5;
/** So many characters of a script without spaces count as a word. */
const UNSPACED_WORD = 3;

export function isProse(text: string): boolean {
  const weigh = (token: string): number =>
    !/\p{L}/u.test(token) ? 0 : hasUnspacedScript(token) ? 1 / UNSPACED_WORD : 1;
  return splitAtSpaces(text.slice(0, 500)).reduce((words, token) => words + weigh(token), 0) >= PROSE_WORDS;
}

/** The words that changed. Those with only space between them are one change. */
function hunksBetween(base: string, text: string): Hunk[] {
  const numbers = new Map<string, number>();
  const [old, fresh] = [base, text].map((one) => {
    const offsets = [0];
    const items = splitAtSpaces(one).map((token, index) => {
      offsets.push(offsets[index] + token.length);
      return numbers.get(token) ?? numbers.set(token, numbers.size).size - 1;
    });
    return { items, offsets };
  });
  const hunks: Hunk[] = [];
  let [from, to] = [0, 0];
  for (const run of [
    ...diffSequences(old.items, fresh.items),
    { from: old.items.length, to: fresh.items.length, length: 0 },
  ]) {
    const hunk = {
      from: old.offsets[from],
      end: old.offsets[run.from],
      to: fresh.offsets[to],
      toEnd: fresh.offsets[run.to],
    };
    const last = hunks.at(-1);
    if (run.from > from || run.to > to) {
      if (last && isSpace(base.slice(last.end, hunk.from)))
        Object.assign(last, { end: hunk.end, toEnd: hunk.toEnd });
      else hunks.push(hunk);
    }
    [from, to] = [run.from + run.length, run.to + run.length];
  }
  return hunks;
}

/** Both sides' changes to a text, word by word, or `null` if they changed the same words. */
export function mergeWords(
  [original, ...texts]: readonly Rope[],
  { keepsBoth }: { keepsBoth: boolean },
): Rope | null {
  const base = original.data;
  const hunks = SIDES.flatMap((side) =>
    hunksBetween(base, texts[side].data).map((hunk) => {
      const text = ropeAfter(ropeBefore(texts[side], hunk.toEnd), hunk.to);
      return { ...hunk, side, text, isLayout: isSpace(text.data + base.slice(hunk.from, hunk.end)) };
    }),
  ).sort((a, b) => a.from - b.from || a.end - b.end || a.side - b.side);
  const kept: typeof hunks = [];
  for (const hunk of hunks) {
    const last = kept.at(-1);
    const isSamePlace = last?.from === hunk.from && last.end === hunk.end;
    if (!last || (last.end <= hunk.from && !isSamePlace)) kept.push(hunk);
    else if (hunk.isLayout || (isSamePlace && hasSameWords(last.text.data, hunk.text.data))) continue;
    else if (last.isLayout) kept[kept.length - 1] = hunk;
    else if (isSamePlace && hunk.from === hunk.end && keepsBoth) kept.push(hunk);
    else return null;
  }
  return kept.reduceRight((rope, { from, end, text }) => spliceRope(rope, from, end, text), original);
}
