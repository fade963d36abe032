/** Which text became which, however it was cut, joined, wrapped or moved. */

import { TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import type { TextNode } from '../../core/node/types.js';
import { commonText } from '../../core/util/common-text.js';
import type { Run } from '../../core/util/diff-sequences.js';
import { addRun } from '../../core/util/diff-sequences.js';
import { append } from '../../core/util/sequences.js';
import {
  expandedChildren,
  type Gap,
  gapsBetween,
  type MatchNode,
  matchNodesFrom,
  pair,
  type Segment,
  unmatchedIn,
} from './match-node.js';

/** A run this long is kept whatever changed around it. A shorter one between two changes is likely chance. */
const DISTINCTIVE_LENGTH = 12;
/** The same for a run that is found in another place. */
const DISTINCTIVE_IF_MOVED = 24;

/** What two texts have in common, without the scraps that a rewritten passage happens to share with the old one. */
export function keptText(before: string, after: string): Run[] {
  const length = Math.min(before.length, after.length);
  // Text that was only added or cut at the start may well begin like the rest.
  if (
    length >= DISTINCTIVE_LENGTH &&
    before.slice(-length) === after.slice(-length) &&
    before.slice(0, length) !== after.slice(0, length)
  ) {
    return [{ from: before.length - length, to: after.length - length, length }];
  }
  const edge = (from: number, to: number): Run => ({ from, to, length: 0 });
  const gap = (a: Run, b: Run): number => Math.max(b.from - a.from, b.to - a.to) - a.length;
  const kept = [edge(0, 0)];
  for (const run of [...commonText(before, after), edge(before.length, after.length)]) {
    for (; kept.length > 1; kept.pop()) {
      const [previous, last] = kept.slice(-2);
      if (last.length >= DISTINCTIVE_LENGTH || last.length > Math.min(gap(previous, last), gap(last, run)))
        break;
    }
    kept.push(run);
  }
  return kept.slice(1, -1);
}

/** Characters of one text that are in another. */
export interface TextMatch extends Run {
  readonly old: MatchNode;
  readonly fresh: MatchNode;
}

/** A part of one text. */
interface TextSlice {
  readonly place: MatchNode;
  readonly start: number;
  readonly data: string;
}

const dataOf = ({ node }: MatchNode): string => (node as TextNode).data;
const isUnmatchedText = (place: MatchNode): boolean => place.node.nodeType === TEXT_NODE && place.isUnmatched;
const whole = (place: MatchNode): TextSlice => ({ place, start: 0, data: dataOf(place) });
const joined = (slices: readonly TextSlice[]): string => slices.map(({ data }) => data).join('');
/** Whether its parent is in both versions. */
const hasMatchedParent = (place: MatchNode): boolean => place.parent?.partner !== null;

/** Cuts the runs that two joined lists have in common at the ends of their stretches. */
function matchesFor(
  runs: readonly Run[],
  old: readonly TextSlice[],
  fresh: readonly TextSlice[],
): TextMatch[] {
  const matches: TextMatch[] = [];
  let [i, j, oldStart, freshStart] = [0, 0, 0, 0];
  for (let { from, to, length } of runs) {
    while (length > 0) {
      while (from >= oldStart + old[i].data.length) oldStart += old[i++].data.length;
      while (to >= freshStart + fresh[j].data.length) freshStart += fresh[j++].data.length;
      const count = Math.min(
        length,
        oldStart + old[i].data.length - from,
        freshStart + fresh[j].data.length - to,
      );
      matches.push({
        old: old[i].place,
        fresh: fresh[j].place,
        from: old[i].start + from - oldStart,
        to: fresh[j].start + to - freshStart,
        length: count,
      });
      [from, to, length] = [from + count, to + count, length - count];
    }
  }
  return matches;
}

/** Pairs the texts at both ends of a gap that stayed as they were. */
function pairUnchanged(gap: Gap): void {
  const [old, fresh] = [gap.old.filter(isUnmatchedText), gap.fresh.filter(isUnmatchedText)];
  const isSame = (a: MatchNode | undefined, b: MatchNode | undefined): boolean =>
    a !== undefined && b?.isUnmatched === true && a.isUnmatched && dataOf(a) === dataOf(b);
  for (let i = 0; isSame(old[i], fresh[i]); i++) pair(old[i], fresh[i]);
  while (isSame(old.at(-1), fresh.at(-1))) pair(old.pop() as MatchNode, fresh.pop() as MatchNode);
}

const textsIn = (places: readonly MatchNode[]): TextSlice[] =>
  places.flatMap((place) => (place.isUnmatched ? unmatchedIn(place).filter(isUnmatchedText).map(whole) : []));

/** What a gap kept of its own text. That in elements that came or went counts if most of it is the same. */
function matchesInGap(gap: Gap): TextMatch[] {
  const own = [gap.old, gap.fresh].map((places) => places.filter(isUnmatchedText).map(whole));
  for (const [old, fresh] of [[textsIn(gap.old), textsIn(gap.fresh)], own]) {
    const [before, after] = [joined(old), joined(fresh)];
    if (before !== after && (isSpace(before) || isSpace(after))) continue;
    const runs = keptText(before, after);
    const letters = (text: string): number => text.replace(/\s+/g, '').length;
    const kept = runs.reduce((sum, { from, length }) => sum + letters(before.slice(from, from + length)), 0);
    const isOwn = old.length === own[0].length && fresh.length === own[1].length;
    const isProse = own.some((texts) => !isSpace(joined(texts)));
    if (isOwn || 2 * kept > (isProse ? Math.min : Math.max)(letters(before), letters(after)))
      return matchesFor(runs, old, fresh);
  }
  return [];
}

/** The stretches of some texts that no piece has. */
function unclaimed(
  texts: readonly TextSlice[],
  matches: readonly TextMatch[],
  side: 'old' | 'fresh',
): TextSlice[] {
  const claims = new Map<MatchNode, TextMatch[]>();
  for (const match of matches) append(claims, match[side], match);
  const offset = side === 'old' ? 'from' : 'to';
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
function isLikelyMove(old: TextSlice, fresh: TextSlice): boolean {
  const isWhole = ({ place, data }: TextSlice): boolean => data.length === dataOf(place).length;
  const isEnd = ({ place, start, data }: TextSlice): boolean =>
    hasMatchedParent(place) && (start === 0) !== (start + data.length === dataOf(place).length);
  const isCutOff = (a: TextSlice, b: TextSlice): boolean =>
    isWhole(a) && !hasMatchedParent(a.place) && isEnd(b) && !isSpace(a.data);
  return (
    (isWhole(old) && isWhole(fresh) && old.place.parent?.partner === fresh.place.parent) ||
    isCutOff(old, fresh) ||
    isCutOff(fresh, old)
  );
}

/** Indentation and a short value belong to their place, and don't go over to another parent that was there before. */
function leavesItsParent({ old, fresh }: TextMatch): boolean {
  const [before, after] = [dataOf(old), dataOf(fresh)];
  const isOnlyChild = ({ parent }: MatchNode): boolean => childrenOf((parent as MatchNode).node).length === 1;
  const isValue =
    before === after && before.length < DISTINCTIVE_LENGTH && isOnlyChild(old) && isOnlyChild(fresh);
  return (
    (isValue || isSpace(before + after)) &&
    hasMatchedParent(old) &&
    hasMatchedParent(fresh) &&
    old.parent?.partner !== fresh.parent
  );
}

/** The pieces of texts that were only cut and joined otherwise, or `null` if there is more to it. */
function sameText(old: readonly TextSlice[], fresh: readonly TextSlice[]): TextMatch[] | null {
  const text = joined(old);
  if (text !== joined(fresh)) return null;
  return matchesFor([{ from: 0, to: 0, length: text.length }], old, fresh).filter(
    (match) => !leavesItsParent(match),
  );
}

/** The same where words went past indentation, as they do when two paragraphs are joined. */
function sameWords(old: readonly TextSlice[], fresh: readonly TextSlice[]): TextMatch[] | null {
  const isIndentation = ({ place, data }: TextSlice): boolean => isSpace(data) && hasMatchedParent(place);
  const words = (texts: readonly TextSlice[]): TextSlice[] => texts.filter((text) => !isIndentation(text));
  const matches = words(old).length > 0 && sameText(words(old), words(fresh));
  return matches
    ? matches.concat(sameText(old.filter(isIndentation), fresh.filter(isIndentation)) ?? [])
    : null;
}

function movedWhole(old: readonly TextSlice[], fresh: readonly TextSlice[]): TextMatch[] {
  const byData = new Map<string, TextSlice[]>();
  for (const slice of old.toReversed()) append(byData, slice.data, slice);
  return fresh.flatMap((slice) => {
    const others = byData.get(slice.data) ?? [];
    const other = others.at(-1);
    if (!other || !isLikelyMove(other, slice)) return [];
    others.pop();
    return {
      old: other.place,
      fresh: slice.place,
      from: other.start,
      to: slice.start,
      length: slice.data.length,
    };
  });
}

function movedPassages(allOld: readonly TextSlice[], allFresh: readonly TextSlice[]): TextMatch[] {
  const isDistinctive = (data: string): boolean =>
    data.length >= DISTINCTIVE_IF_MOVED && /\S\s+\S|[^\0-\u0DFF]/.test(data);
  const [old, fresh] = [allOld, allFresh].map((slices) => slices.filter(({ data }) => isDistinctive(data)));
  if (old.length === 0 || fresh.length === 0) return [];
  return matchesFor(commonText(joined(old), joined(fresh)), old, fresh).filter(
    ({ old: place, from, length }) => isDistinctive(dataOf(place).slice(from, from + length)),
  );
}

/** Gives each text the segments that its pieces form. Pieces that follow each other on both sides are one segment. */
function addSegments(matches: readonly TextMatch[]): void {
  const [byOld, byFresh] = [new Map<MatchNode, TextMatch[]>(), new Map<MatchNode, TextMatch[]>()];
  for (const match of matches) {
    append(byOld, match.old, match);
    append(byFresh, match.fresh, match);
  }
  const earlier = new Map<TextMatch, TextMatch | undefined>();
  for (const own of byOld.values())
    own.sort((a, b) => a.from - b.from).forEach((match, i) => void earlier.set(match, own[i - 1]));
  for (const [fresh, own] of byFresh) {
    const segments: Segment[] = [];
    own
      .sort((a, b) => a.to - b.to)
      .forEach((match, i) => {
        const { old, from, to, length } = match;
        if (i === 0 || earlier.get(match) !== own[i - 1]) {
          segments.push({ old, fresh, from: earlier.get(match) ? from : 0, to: i === 0 ? 0 : to, runs: [] });
          old.segments ??= [];
          old.segments.push(segments[segments.length - 1]);
        }
        addRun(segments[segments.length - 1].runs, from, to, length);
      });
    fresh.segments = segments;
    fresh.markAncestors();
  }
  for (const old of byOld.keys()) {
    old.segments?.sort((a, b) => a.from - b.from);
    old.markAncestors();
  }
}

/** Follows the text among the children of `parents`, and in all that came or went there. */
export function matchText(oldRoot: MatchNode, freshRoot: MatchNode, parents: readonly MatchNode[]): void {
  const gaps = parents.flatMap(({ partner, changed }) =>
    gapsBetween(partner?.changed as MatchNode[], changed as MatchNode[]),
  );
  gaps.forEach(pairUnchanged);
  const topsOf = (root: MatchNode, side: 'old' | 'fresh'): MatchNode[] => {
    const inGaps = new Set(gaps.flatMap((gap) => gap[side]));
    return matchNodesFrom([root], expandedChildren).filter((place) => place.isUnmatched && inGaps.has(place));
  };
  const tops = [topsOf(oldRoot, 'old'), topsOf(freshRoot, 'fresh')];
  if (tops[0].length === 0 || tops[1].length === 0) return;
  const [old, fresh] = tops.map(textsIn);
  let matches = sameText(old, fresh) ?? sameWords(old, fresh);
  if (!matches) {
    matches = gaps.flatMap(matchesInGap);
    for (const find of [sameText, movedWhole, movedPassages]) {
      matches = matches.concat(
        find(unclaimed(old, matches, 'old'), unclaimed(fresh, matches, 'fresh')) ?? [],
      );
    }
  }
  addSegments(matches);
  // What is left was rewritten in its place.
  for (const gap of gaps) {
    const [ours, theirs] = [gap.old.filter(isUnmatchedText), gap.fresh.filter(isUnmatchedText)];
    for (let i = 0; i < ours.length && i < theirs.length; i++) pair(ours[i], theirs[i]);
  }
}
