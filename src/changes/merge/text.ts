/** Three versions of one text: merged by lines as git would, or else by words if it is prose. */

import type { Rope } from '../../core/node/rope.js';
import { isSpace } from '../../core/node/text.js';
import { hasUnspacedScript, splitAtSpaces } from '../../core/util/words.js';
import type { Side } from '../three-way/sides.js';
import { SIDES } from '../three-way/sides.js';
import type { Three } from '../three-way/values.js';
import { merge3 } from '../three-way/values.js';
import { VERSION_INDEX } from './conflicts.js';
import type { Chunk } from './diff3.js';
import { diff3 } from './diff3.js';
import { mergeWords } from './prose.js';
import { hasSameSpelling, joinAll, splitRope } from './ropes.js';
import { hasSameWords } from './substance.js';

/** With fewer words a text is a value, such as a name, a date or a version, whose parts depend on each other. */
const PROSE_WORDS = 5;
/** So many characters of a script without spaces count as a word. */
const UNSPACED_WORD = 3;

function isProse(text: string): boolean {
  const weigh = (token: string): number =>
    !/\p{L}/u.test(token) ? 0 : hasUnspacedScript(token) ? 1 / UNSPACED_WORD : 1;
  return splitAtSpaces(text.slice(0, 500)).reduce((words, token) => words + weigh(token), 0) >= PROSE_WORDS;
}

const linesOf = (rope: Rope): Rope[] => splitRope(rope, rope.data.split(/(?<=\n)/), { keepsMarks: false });

function lineChunks(texts: Three<Rope>): Chunk<Rope>[] {
  const [base, ours, theirs] = texts.map(linesOf);
  return diff3(
    base,
    { ours, theirs },
    { keyOf: ({ data }) => data, isFiller: () => false, meet: (a, b) => a.from <= b.end && b.from <= a.end },
  );
}

const resolved = (chunks: readonly Chunk<Rope>[], side: Side): Rope =>
  joinAll(
    chunks.flatMap(
      (chunk) => chunk[chunk.type === 'theirs' ? 'theirs' : chunk.type === 'conflict' ? side : 'ours'],
    ),
  );

/** Whether a side took words from one chunk to another. Resolving one of the two alone would lose or double them. */
function movesWords(chunks: readonly Chunk<Rope>[]): boolean {
  const wordSet = (lines: readonly Rope[]): Set<string> =>
    new Set(lines.flatMap(({ data }) => splitAtSpaces(data)));
  return SIDES.some((side) => {
    const pairs = chunks.map((chunk) => ({
      type: chunk.type,
      before: wordSet(chunk.base),
      after: wordSet(chunk[side]),
    }));
    const lacking = (a: Set<string>, b: Set<string>): string[] =>
      [...a].filter((word) => !b.has(word) && !isSpace(word));
    const [gone, added] = [
      pairs.map(({ before, after }) => lacking(before, after)),
      pairs.map(({ before, after }) => lacking(after, before)),
    ];
    const [allGone, allAdded] = [new Set(gone.flat()), new Set(added.flat())];
    return pairs.some(
      ({ type }, i) =>
        (type === 'conflict' || type === 'agreed') &&
        (gone[i].some((word) => allAdded.has(word)) || added[i].some((word) => allGone.has(word))),
    );
  });
}

export function mergeLines(texts: Three<Rope>): Rope | null {
  const chunks = lineChunks(texts);
  return chunks.every(({ type }) => type !== 'conflict') ? resolved(chunks, 'ours') : null;
}

/** Whether a side changed white space otherwise than by typing or deleting words. */
function changesSpacing([base, ...sides]: Three<Rope>): boolean {
  const spacingOf = ({ data }: Rope): string => data.match(/^ | $|[ \t\r\n]{2,}|[\t\r\n]/g)?.join('|') ?? '';
  return sides.some((side) => spacingOf(side) !== spacingOf(base));
}

/**
 * One text for three, or `null` if they are in conflict. The merge by words lets one side's white space stand for both,
 * so a verbatim text is only merged that way if it is one line whose spacing has stayed.
 */
export function mergeText(texts: Three<Rope>, { isVerbatim }: { isVerbatim: boolean }): Rope | null {
  const whole = merge3(...texts, hasSameSpelling) ?? merge3(...texts, (a, b) => a.data === b.data);
  if (whole) return whole.value;
  const byLines = mergeLines(texts);
  if (byLines || (isVerbatim && (texts[0].data.trim().includes('\n') || changesSpacing(texts))))
    return byLines;
  const byWords = isProse(texts[0].data) ? mergeWords(texts) : null;
  return byWords ?? merge3(...texts, (a, b) => hasSameWords(a.data, b.data))?.value ?? null;
}

/** What stands for texts in conflict if a side is chosen: that side's, with the other's changes to other lines. */
export function textFor(side: Side, texts: Three<Rope>): Rope {
  const chunks = lineChunks(texts);
  return movesWords(chunks) ? texts[VERSION_INDEX[side]] : resolved(chunks, side);
}
