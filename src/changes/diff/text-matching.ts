/**
 * Which characters of the old texts are in which of the new, however they were split, joined, wrapped or moved.
 *
 * The unmatched texts of each version, those inside unmatched elements too, are read as one string, and what the two
 * strings have in common is cut back into matches at the ends of the Text nodes. So `one two` and `one <b>two</b>` are
 * the same string, and give two matches. `matchText` tries three things:
 *
 * 1. The whole strings, if they are the same but for indentation.
 * 2. Or else each hunk on its own. Only this allows for small edits, and a hunk lies within one pair of parents.
 * 3. Then what is unclaimed, wherever it stands: if all of it reads the same, if `isLikelyMove`, or as long passages.
 *
 * So from `<p>one two</p><p>three four</p>` to `<p>one four</p>`, the short `four` is removed and typed again.
 */

import { TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { holdsText } from '../../core/tree/indentation.js';
import { commonText } from '../../core/util/common-text.js';
import type { Run } from '../../core/util/diff-sequences.js';
import { append } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import { hasSeveralWords } from '../../core/util/words.js';
import type { Heuristics } from './heuristics.js';
import {
  addSegments,
  type ChildHunk,
  childHunks,
  expandedChildren,
  type MatchNode,
  pair,
  type TextMatch,
  unmatchedIn,
} from './match-node.js';
import {
  dataOf,
  endRuns,
  joined,
  matchesFor,
  sharedTextEnds,
  type TextSlice,
  whole,
  withoutOverlap,
} from './text-slices.js';
import { hasSameName, unwrappedHunks } from './wrappers.js';

/** A run this long is kept whatever changed around it. A shorter one between two changes is likely chance. */
const DISTINCTIVE_LENGTH = 12;
/** The same for a run that is found in another place. */
const DISTINCTIVE_IF_MOVED = 24;

/** What two texts have in common, without short runs between larger changes ("semantic cleanup" in diff-match-patch). */
export function keptText(oldText: string, newText: string): Run[] {
  const length = Math.min(oldText.length, newText.length);
  // From "the cat sat" to "the dog and the cat sat", the kept "the" is the second, though both texts begin with one.
  if (
    length >= DISTINCTIVE_LENGTH &&
    oldText.slice(-length) === newText.slice(-length) &&
    oldText.slice(0, length) !== newText.slice(0, length)
  ) {
    return [{ from: oldText.length - length, to: newText.length - length, length }];
  }
  const edge = (from: number, to: number): Run => ({ from, to, length: 0 });
  // A change of white space alone is no reason to doubt the word beside it.
  const sizeOf = (change: string): number => (isSpace(change) ? 0 : change.length);
  const distance = (a: Run, b: Run): number =>
    Math.max(sizeOf(oldText.slice(a.from + a.length, b.from)), sizeOf(newText.slice(a.to + a.length, b.to)));
  const kept = [edge(0, 0)];
  for (const run of [...commonText(oldText, newText), edge(oldText.length, newText.length)]) {
    for (; kept.length > 1; kept.pop()) {
      const [previous, last] = kept.slice(-2);
      if (
        last.length >= DISTINCTIVE_LENGTH ||
        last.length > Math.min(distance(previous, last), distance(last, run))
      )
        break;
    }
    kept.push(run);
  }
  return kept.slice(1, -1);
}

const isUnmatchedText = (place: MatchNode): boolean => place.node.nodeType === TEXT_NODE && place.isUnmatched;
const hasMatchedParent = (place: MatchNode): boolean => place.parent?.partner !== null;

/** Pairs the texts at both ends of a hunk that stayed as they were. */
function pairUnchanged(hunk: ChildHunk): void {
  const [before, after] = [hunk.before.filter(isUnmatchedText), hunk.after.filter(isUnmatchedText)];
  const isSame = (a: MatchNode | undefined, b: MatchNode | undefined): boolean =>
    a !== undefined &&
    b?.isUnmatched === true &&
    a.isUnmatched &&
    dataOf(a) === dataOf(b) &&
    // The indentation inside a wrapper may be new, and only look like that outside it.
    (a.parent?.partner === b.parent || !isSpace(dataOf(a)));
  for (let i = 0; isSame(before[i], after[i]); i++) pair(before[i], after[i]);
  while (isSame(before.at(-1), after.at(-1))) pair(before.pop() as MatchNode, after.pop() as MatchNode);
}

const textsIn = (places: readonly MatchNode[]): TextSlice[] =>
  places.flatMap((place) => (place.isUnmatched ? unmatchedIn(place).filter(isUnmatchedText).map(whole) : []));

/** The matches within a hunk. Text inside its unmatched elements takes part if that keeps most of the letters. */
function matchesInHunk(hunk: ChildHunk): TextMatch[] {
  const direct = [hunk.before, hunk.after].map((places) => places.filter(isUnmatchedText).map(whole));
  for (const [before, after] of [[textsIn(hunk.before), textsIn(hunk.after)], direct]) {
    const [oldText, newText] = [joined(before), joined(after)];
    if (oldText !== newText && (isSpace(oldText) || isSpace(newText))) continue;
    const runs = keptText(oldText, newText);
    const letters = (text: string): number => text.replace(/\s+/g, '').length;
    const kept = runs.reduce((sum, { from, length }) => sum + letters(oldText.slice(from, from + length)), 0);
    const isAllDirect = before.length === direct[0].length && after.length === direct[1].length;
    // In prose, most of the shorter side is enough. Among elements alone, it takes most of both sides.
    const isProse = direct.some((texts) => !isSpace(joined(texts)));
    if (isAllDirect || 2 * kept > (isProse ? Math.min : Math.max)(letters(oldText), letters(newText)))
      return matchesFor(runs, before, after);
  }
  return [];
}

/** The parts of some texts that are in no match. */
function unclaimed(
  texts: readonly TextSlice[],
  matches: readonly TextMatch[],
  side: 'before' | 'after',
): TextSlice[] {
  const claims = new Map<MatchNode, TextMatch[]>();
  for (const match of matches) append(claims, match[side], match);
  const offset = side === 'before' ? 'from' : 'to';
  return texts.flatMap(({ place, data }) => {
    const slices: TextSlice[] = [];
    let start = 0;
    for (const match of (claims.get(place) ?? []).sort((a, b) => a[offset] - b[offset])) {
      slices.push({ place, start, data: data.slice(start, match[offset]) });
      start = match[offset] + match.length;
    }
    return [...slices, { place, start, data: data.slice(start) }].filter((slice) => slice.data !== '');
  });
}

/** Whether a short text that went is the equal one that came: a node was reordered, or a paragraph cut or joined. */
function isLikelyMove(before: TextSlice, after: TextSlice): boolean {
  const isWhole = ({ place, data }: TextSlice): boolean => data.length === dataOf(place).length;
  const isAtOneEnd = ({ place, start, data }: TextSlice): boolean =>
    hasMatchedParent(place) && (start === 0) !== (start + data.length === dataOf(place).length);
  // `a` is a whole text of a removed or inserted element, and `b` begins or ends a text of an element that stays.
  const isCutOff = (a: TextSlice, b: TextSlice): boolean =>
    isWhole(a) && !hasMatchedParent(a.place) && isAtOneEnd(b) && !isSpace(a.data);
  return (
    (isWhole(before) && isWhole(after) && before.place.parent?.partner === after.place.parent) ||
    isCutOff(before, after) ||
    isCutOff(after, before)
  );
}

/** Whether a match would move indentation or a short value, as from `<a>1</a><b/>` to `<a/><b>1</b>`. Those are retyped. */
function leavesItsParent({ before, after }: TextMatch): boolean {
  const [oldText, newText] = [dataOf(before), dataOf(after)];
  const isOnlyChild = ({ parent }: MatchNode): boolean => childrenOf((parent as MatchNode).node).length === 1;
  const isValue =
    oldText === newText && oldText.length < DISTINCTIVE_LENGTH && isOnlyChild(before) && isOnlyChild(after);
  return (
    (isValue || isSpace(oldText + newText)) &&
    hasMatchedParent(before) &&
    hasMatchedParent(after) &&
    before.parent?.partner !== after.parent
  );
}

/**
 * Whether a short text would go from a removed element to an added one of its name with another key, as from
 * `<s name="a">Save</s>` to `<s name="b">Save all</s>`. The two only happen to be alike.
 */
function isValueOfAnother({ before, after }: TextMatch, heuristics: Heuristics): boolean {
  if (dataOf(before).length >= DISTINCTIVE_IF_MOVED) return false;
  for (
    let [a, b] = [before.parent, after.parent];
    a?.isUnmatched && b?.isUnmatched;
    [a, b] = [a.parent, b.parent]
  ) {
    if (hasSameName(a.node, b.node) && heuristics.keysDiffer(a.node, b.node)) return true;
  }
  return false;
}

/** If the two sides read the same and are only cut into other nodes, the matches worth keeping. Or else `null`. */
function sameText(before: readonly TextSlice[], after: readonly TextSlice[]): TextMatch[] | null {
  const text = joined(before);
  if (text !== joined(after)) return null;
  return matchesFor([{ from: 0, to: 0, length: text.length }], before, after).filter(
    (match) => !leavesItsParent(match),
  );
}

const mayBeLayout = ({ place, data }: TextSlice): boolean =>
  isSpace(data) && (hasMatchedParent(place) || data.includes('\n'));
const words = (texts: readonly TextSlice[]): TextSlice[] => texts.filter((text) => !mayBeLayout(text));

/** The same with indentation matched apart, since words pass it when two indented paragraphs are joined. */
function sameWords(before: readonly TextSlice[], after: readonly TextSlice[]): TextMatch[] | null {
  const matches = words(before).length > 0 && sameText(words(before), words(after));
  return matches
    ? matches.concat(sameText(before.filter(mayBeLayout), after.filter(mayBeLayout)) ?? [])
    : null;
}

/** Whether a text has several words, or stands in mixed content: beside markup, or in an element beside text. */
function isInProse(text: MatchNode): boolean {
  const around = [text.parent, text.parent?.parent, text.parent?.parent?.parent];
  const isMixed = (node: TreeNode): boolean => holdsText(node) && childrenOf(node).length > 1;
  return hasSeveralWords(dataOf(text)) || around.some((place) => place && isMixed(place.node));
}

/**
 * If one side is the other without one stretch, and what follows that stretch changed its paragraph, the matches of the
 * rest. Or else `null`. This finds a deletion between two paragraphs that are not siblings, which `joins.ts` doesn't.
 */
function sameEnds(allBefore: readonly TextSlice[], allAfter: readonly TextSlice[]): TextMatch[] | null {
  const [before, after] = [words(allBefore), words(allAfter)];
  const [oldText, newText] = [joined(before), joined(after)];
  const [shorter, longerSide] =
    oldText.length < newText.length ? ([oldText, 'after'] as const) : ([newText, 'before'] as const);
  const ends = withoutOverlap(shorter, sharedTextEnds(oldText, newText));
  if (ends.head + ends.tail < shorter.length) return null;
  const [head, tail] = endRuns(ends, oldText.length, newText.length).map((run) =>
    matchesFor([run], before, after),
  );
  const isJoin = tail.some((match) => !hasMatchedParent(match[longerSide]));
  // The text in which the head stops may itself end as the tail does, if only with a full stop.
  const cut = head.at(-1)?.[longerSide];
  const isOwnEnd =
    cut !== undefined && dataOf(cut).endsWith(shorter.slice(ends.head)) && hasMatchedParent(cut);
  // Two values, such as `11` and `22`, often make up a third by chance.
  const isProse = [cut, tail[0]?.[longerSide]].some((place) => place && isInProse(place));
  return isJoin && isProse && !isOwnEnd ? [...head, ...tail] : null;
}

/** The slices that stand elsewhere, unchanged. */
function movedWhole(before: readonly TextSlice[], after: readonly TextSlice[]): TextMatch[] {
  const byData = new Map<string, TextSlice[]>();
  for (const slice of before.toReversed()) append(byData, slice.data, slice);
  return after.flatMap((slice) => {
    const others = byData.get(slice.data) ?? [];
    const other = others.at(-1);
    if (!other || !isLikelyMove(other, slice)) return [];
    others.pop();
    return {
      before: other.place,
      after: slice.place,
      from: other.start,
      to: slice.start,
      length: slice.data.length,
    };
  });
}

/** The passages of several words that stand elsewhere. */
function movedPassages(allBefore: readonly TextSlice[], allAfter: readonly TextSlice[]): TextMatch[] {
  const isPassage = (data: string): boolean => data.length >= DISTINCTIVE_IF_MOVED && hasSeveralWords(data);
  const [before, after] = [allBefore, allAfter].map((slices) => slices.filter(({ data }) => isPassage(data)));
  if (before.length === 0 || after.length === 0) return [];
  return matchesFor(commonText(joined(before), joined(after)), before, after).filter(
    ({ before: place, from, length }) => isPassage(dataOf(place).slice(from, from + length)),
  );
}

/**
 * Matches the texts among the children of `parents` and their partners, and in the unmatched elements there.
 * The texts of `seams` have their segments already, but what a join deleted from them may yet be found elsewhere.
 */
export function matchText(
  beforeRoot: MatchNode,
  afterRoot: MatchNode,
  parents: readonly MatchNode[],
  seams: readonly TextMatch[],
  heuristics: Heuristics,
): void {
  const hunks = parents.flatMap(({ partner, changed }) => {
    const [before, after] = [partner?.changed, changed] as MatchNode[][];
    const own = childHunks(before, after);
    (unwrappedHunks(before, after) ?? own).forEach(pairUnchanged);
    return own;
  });
  const topsOf = (root: MatchNode, side: 'before' | 'after'): MatchNode[] => {
    const inHunks = new Set(hunks.flatMap((hunk) => hunk[side]));
    return preorder([root], expandedChildren).filter((place) => place.isUnmatched && inHunks.has(place));
  };
  const tops = [topsOf(beforeRoot, 'before'), topsOf(afterRoot, 'after')];
  if (seams.length === 0 && tops.some(({ length }) => length === 0)) return;
  const [before, after] = tops.map(textsIn);
  let matches = sameText(before, after) ?? sameWords(before, after) ?? sameEnds(before, after);
  const isComplete = matches !== null && seams.length === 0;
  matches = (matches ?? hunks.flatMap(matchesInHunk)).concat(seams);
  for (const [texts, side] of [
    [before, 'before'],
    [after, 'after'],
  ] as const) {
    for (const place of new Set(seams.map((seam) => seam[side]))) {
      texts.push(whole(place));
      place.segments = null;
    }
  }
  for (const find of isComplete ? [] : [sameText, movedWhole, movedPassages]) {
    matches = matches.concat(
      find(unclaimed(before, matches, 'before'), unclaimed(after, matches, 'after')) ?? [],
    );
  }
  addSegments(matches.filter((match) => !isValueOfAnother(match, heuristics)));
  // What is left was rewritten in its place.
  for (const hunk of hunks) {
    const [left, right] = [hunk.before.filter(isUnmatchedText), hunk.after.filter(isUnmatchedText)];
    for (let i = 0; i < left.length && i < right.length; i++) pair(left[i], right[i]);
  }
}
