/** Which text became which, however it was cut, joined, wrapped or moved. */

import { TEXT_NODE } from '../../core/node/constants.js';
import { childrenOf } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import type { TextNode } from '../../core/node/types.js';
import { commonText } from '../../core/util/common-text.js';
import { addRun, append, type Run } from '../../core/util/sequences.js';
import {
  aloneIn,
  type Gap,
  gapsBetween,
  openedIn,
  pair,
  type Segment,
  type Spot,
  spotsFrom,
} from './match-node.js';

/** A run this long is kept whatever changed around it. A shorter one between two changes is likely chance. */
const TELLING_LENGTH = 12;
/** The same for a run that is found in another place. */
const TELLING_ELSEWHERE = 24;

/** What two texts have in common, without the scraps that a rewritten passage happens to share with the old one. */
export function keptText(before: string, after: string): Run[] {
  const length = Math.min(before.length, after.length);
  // Text that was only added or cut at the start may well begin like the rest.
  if (
    length >= TELLING_LENGTH &&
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
      if (last.length >= TELLING_LENGTH || last.length > Math.min(gap(previous, last), gap(last, run))) break;
    }
    kept.push(run);
  }
  return kept.slice(1, -1);
}

/** Characters of one text that are in another. */
export interface Piece extends Run {
  readonly old: Spot;
  readonly fresh: Spot;
}

/** A part of one text. */
interface Stretch {
  readonly spot: Spot;
  readonly start: number;
  readonly data: string;
}

const dataOf = ({ node }: Spot): string => (node as TextNode).data;
const isLoneText = (spot: Spot): boolean => spot.node.nodeType === TEXT_NODE && spot.isAlone;
const whole = (spot: Spot): Stretch => ({ spot, start: 0, data: dataOf(spot) });
const joined = (stretches: readonly Stretch[]): string => stretches.map(({ data }) => data).join('');
/** Whether its parent is in both versions. */
const isSettled = (spot: Spot): boolean => spot.parent?.partner !== null;

/** Cuts the runs that two joined lists have in common at the ends of their stretches. */
function piecesOf(runs: readonly Run[], old: readonly Stretch[], fresh: readonly Stretch[]): Piece[] {
  const pieces: Piece[] = [];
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
      pieces.push({
        old: old[i].spot,
        fresh: fresh[j].spot,
        from: old[i].start + from - oldStart,
        to: fresh[j].start + to - freshStart,
        length: count,
      });
      [from, to, length] = [from + count, to + count, length - count];
    }
  }
  return pieces;
}

/** Pairs the texts at both ends of a gap that stayed as they were. */
function pairUnchanged(gap: Gap): void {
  const [old, fresh] = [gap.old.filter(isLoneText), gap.fresh.filter(isLoneText)];
  const isSame = (a: Spot | undefined, b: Spot | undefined): boolean =>
    a !== undefined && b?.isAlone === true && a.isAlone && dataOf(a) === dataOf(b);
  for (let i = 0; isSame(old[i], fresh[i]); i++) pair(old[i], fresh[i]);
  while (isSame(old.at(-1), fresh.at(-1))) pair(old.pop() as Spot, fresh.pop() as Spot);
}

const textsIn = (spots: readonly Spot[]): Stretch[] =>
  spots.flatMap((spot) => (spot.isAlone ? aloneIn(spot).filter(isLoneText).map(whole) : []));

/** What a gap kept of its own text. That in elements that came or went counts if most of it is the same. */
function piecesInGap(gap: Gap): Piece[] {
  const own = [gap.old, gap.fresh].map((spots) => spots.filter(isLoneText).map(whole));
  for (const [old, fresh] of [[textsIn(gap.old), textsIn(gap.fresh)], own]) {
    const [before, after] = [joined(old), joined(fresh)];
    if (before !== after && (isSpace(before) || isSpace(after))) continue;
    const runs = keptText(before, after);
    const letters = (text: string): number => text.replace(/\s+/g, '').length;
    const kept = runs.reduce((sum, { from, length }) => sum + letters(before.slice(from, from + length)), 0);
    const isOwn = old.length === own[0].length && fresh.length === own[1].length;
    const isProse = own.some((texts) => !isSpace(joined(texts)));
    if (isOwn || 2 * kept > (isProse ? Math.min : Math.max)(letters(before), letters(after)))
      return piecesOf(runs, old, fresh);
  }
  return [];
}

/** The stretches of some texts that no piece has. */
function unclaimed(texts: readonly Stretch[], pieces: readonly Piece[], side: 'old' | 'fresh'): Stretch[] {
  const claims = new Map<Spot, Piece[]>();
  for (const piece of pieces) append(claims, piece[side], piece);
  const offset = side === 'old' ? 'from' : 'to';
  return texts.flatMap(({ spot, data }) => {
    const stretches: Stretch[] = [];
    let start = 0;
    for (const piece of (claims.get(spot) ?? []).sort((a, b) => a[offset] - b[offset])) {
      stretches.push({ spot, start, data: data.slice(start, piece[offset]) });
      start = piece[offset] + piece.length;
    }
    return [...stretches, { spot, start, data: data.slice(start) }].filter((stretch) => stretch.data !== '');
  });
}

/** Whether a short text that went is the equal one that came: a node was reordered, or a paragraph cut or joined. */
function isLikelyMove(old: Stretch, fresh: Stretch): boolean {
  const isWhole = ({ spot, data }: Stretch): boolean => data.length === dataOf(spot).length;
  const isEnd = ({ spot, start, data }: Stretch): boolean =>
    isSettled(spot) && (start === 0) !== (start + data.length === dataOf(spot).length);
  const isCutOff = (a: Stretch, b: Stretch): boolean =>
    isWhole(a) && !isSettled(a.spot) && isEnd(b) && !isSpace(a.data);
  return (
    (isWhole(old) && isWhole(fresh) && old.spot.parent?.partner === fresh.spot.parent) ||
    isCutOff(old, fresh) ||
    isCutOff(fresh, old)
  );
}

/** Indentation and a short value belong to their place, and don't go over to another parent that was there before. */
function strays({ old, fresh }: Piece): boolean {
  const [before, after] = [dataOf(old), dataOf(fresh)];
  const isOnlyChild = ({ parent }: Spot): boolean => childrenOf((parent as Spot).node).length === 1;
  const isValue =
    before === after && before.length < TELLING_LENGTH && isOnlyChild(old) && isOnlyChild(fresh);
  return (
    (isValue || isSpace(before + after)) &&
    isSettled(old) &&
    isSettled(fresh) &&
    old.parent?.partner !== fresh.parent
  );
}

/** The pieces of texts that were only cut and joined otherwise, or `null` if there is more to it. */
function sameText(old: readonly Stretch[], fresh: readonly Stretch[]): Piece[] | null {
  const text = joined(old);
  if (text !== joined(fresh)) return null;
  return piecesOf([{ from: 0, to: 0, length: text.length }], old, fresh).filter((piece) => !strays(piece));
}

/** The same where words went past indentation, as they do when two paragraphs are joined. */
function sameWords(old: readonly Stretch[], fresh: readonly Stretch[]): Piece[] | null {
  const isIndentation = ({ spot, data }: Stretch): boolean => isSpace(data) && isSettled(spot);
  const words = (texts: readonly Stretch[]): Stretch[] => texts.filter((text) => !isIndentation(text));
  const pieces = words(old).length > 0 && sameText(words(old), words(fresh));
  return pieces
    ? pieces.concat(sameText(old.filter(isIndentation), fresh.filter(isIndentation)) ?? [])
    : null;
}

function movedWhole(old: readonly Stretch[], fresh: readonly Stretch[]): Piece[] {
  const byData = new Map<string, Stretch[]>();
  for (const stretch of old.toReversed()) append(byData, stretch.data, stretch);
  return fresh.flatMap((stretch) => {
    const others = byData.get(stretch.data) ?? [];
    const other = others.at(-1);
    if (!other || !isLikelyMove(other, stretch)) return [];
    others.pop();
    return {
      old: other.spot,
      fresh: stretch.spot,
      from: other.start,
      to: stretch.start,
      length: stretch.data.length,
    };
  });
}

function movedPassages(allOld: readonly Stretch[], allFresh: readonly Stretch[]): Piece[] {
  const isTelling = (data: string): boolean =>
    data.length >= TELLING_ELSEWHERE && /\S\s+\S|[^\0-\u0DFF]/.test(data);
  const [old, fresh] = [allOld, allFresh].map((stretches) => stretches.filter(({ data }) => isTelling(data)));
  if (old.length === 0 || fresh.length === 0) return [];
  return piecesOf(commonText(joined(old), joined(fresh)), old, fresh).filter(({ old: spot, from, length }) =>
    isTelling(dataOf(spot).slice(from, from + length)),
  );
}

/** Gives each text the segments that its pieces form. Pieces that follow each other on both sides are one segment. */
function addSegments(pieces: readonly Piece[]): void {
  const [byOld, byFresh] = [new Map<Spot, Piece[]>(), new Map<Spot, Piece[]>()];
  for (const piece of pieces) {
    append(byOld, piece.old, piece);
    append(byFresh, piece.fresh, piece);
  }
  const earlier = new Map<Piece, Piece | undefined>();
  for (const own of byOld.values())
    own.sort((a, b) => a.from - b.from).forEach((piece, i) => void earlier.set(piece, own[i - 1]));
  for (const [fresh, own] of byFresh) {
    const segments: Segment[] = [];
    own
      .sort((a, b) => a.to - b.to)
      .forEach((piece, i) => {
        const { old, from, to, length } = piece;
        if (i === 0 || earlier.get(piece) !== own[i - 1]) {
          segments.push({ old, fresh, from: earlier.get(piece) ? from : 0, to: i === 0 ? 0 : to, runs: [] });
          old.segments ??= [];
          old.segments.push(segments[segments.length - 1]);
        }
        addRun(segments[segments.length - 1].runs, from, to, length);
      });
    fresh.segments = segments;
    fresh.markKept();
  }
  for (const old of byOld.keys()) {
    old.segments?.sort((a, b) => a.from - b.from);
    old.markKept();
  }
}

/** Follows the text among the children of `parents`, and in all that came or went there. */
export function followText(oldRoot: Spot, freshRoot: Spot, parents: readonly Spot[]): void {
  const gaps = parents.flatMap(({ partner, changed }) =>
    gapsBetween(partner?.changed as Spot[], changed as Spot[]),
  );
  gaps.forEach(pairUnchanged);
  const topsOf = (root: Spot, side: 'old' | 'fresh'): Spot[] => {
    const inGaps = new Set(gaps.flatMap((gap) => gap[side]));
    return spotsFrom([root], openedIn).filter((spot) => spot.isAlone && inGaps.has(spot));
  };
  const tops = [topsOf(oldRoot, 'old'), topsOf(freshRoot, 'fresh')];
  if (tops[0].length === 0 || tops[1].length === 0) return;
  const [old, fresh] = tops.map(textsIn);
  let pieces = sameText(old, fresh) ?? sameWords(old, fresh);
  if (!pieces) {
    pieces = gaps.flatMap(piecesInGap);
    for (const find of [sameText, movedWhole, movedPassages]) {
      pieces = pieces.concat(find(unclaimed(old, pieces, 'old'), unclaimed(fresh, pieces, 'fresh')) ?? []);
    }
  }
  addSegments(pieces);
  // What is left was rewritten in its place.
  for (const gap of gaps) {
    const [ours, theirs] = [gap.old.filter(isLoneText), gap.fresh.filter(isLoneText)];
    for (let i = 0; i < ours.length && i < theirs.length; i++) pair(ours[i], theirs[i]);
  }
}
