/**
 * Joins and splits of elements. One is the other read backwards, so this file speaks of a *whole* and its two *halves*,
 * whichever of them is the older.
 *
 * A deletion across paragraphs is a join too, of what it leaves: `The first one.|Second is the end.` becomes
 * `The first end.` Likeness can't see that, since `end.` is too short to be told from chance. Its place tells: the whole
 * begins as the first half does, ends as the second does, and has little else. We call those parts its *head* and *tail*.
 *
 * Each of the three elements is read as one string. What is in the head or the tail is then matched by its offset, so
 * it doesn't matter how often a word or an inline element is repeated.
 */

import { TEXT_NODE } from '../../core/node/constants.js';
import { isElement } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { holdsText } from '../../core/tree/indentation.js';
import { isLineBreak } from '../../core/tree/lines.js';
import { append } from '../../core/util/sequences.js';
import { enterAndLeave, visitPreorder } from '../../core/util/walk.js';
import { hasSeveralWords } from '../../core/util/words.js';
import { type EqualityCache, LONG_LIST } from './equality-cache.js';
import type { Heuristics } from './heuristics.js';
import { expandedChildren, type MatchNode, type TextMatch, unmatchedIn } from './match-node.js';
import { shallowHash } from './similarity.js';
import {
  type Ends,
  endRuns,
  joined,
  matchesFor,
  sharedTextEnds,
  type TextSlice,
  whole,
  withoutOverlap,
} from './text-slices.js';
import { hasSameName, hasSameTag } from './wrappers.js';

/** An element read as one string. A node with nothing to read in it, such as a `br` or a comment, is one character. */
interface Reading {
  readonly top: MatchNode;
  readonly text: string;
  readonly slices: readonly TextSlice[];
  /** The offsets at which each node begins and ends, in document order, but for the top and the Text nodes. */
  readonly spans: ReadonlyMap<MatchNode, { readonly start: number; end: number }>;
}

/** Where the characters begin that stand for nodes with nothing to read. Alike nodes get the same one, by their hash. */
const PRIVATE_USE = 0xe000;

/** A deletion leaves indentation behind in any way, so it is not read. */
const isIndentation = (place: MatchNode): boolean =>
  isLineBreak(place.node) && !holdsText((place.parent as MatchNode).node);

function read(top: MatchNode): Reading {
  const slices: TextSlice[] = [];
  const spans = new Map<MatchNode, { start: number; end: number }>();
  let offset = 0;
  unmatchedIn(top);
  enterAndLeave(
    expandedChildren(top),
    (place) => {
      const isText = place.node.nodeType === TEXT_NODE;
      if (isText && isIndentation(place)) return EMPTY;
      if (!isText) spans.set(place, { start: offset, end: offset });
      if (place.changed?.length) return place.changed;
      const slice = isText
        ? whole(place)
        : { place, start: 0, data: String.fromCharCode(PRIVATE_USE + (shallowHash(place.node) & 0xfff)) };
      slices.push(slice);
      offset += slice.data.length;
      return EMPTY;
    },
    (place) => {
      const span = spans.get(place);
      if (span) span.end = offset;
    },
  );
  return { top, text: joined(slices), slices, spans };
}

/** Whether an offset lies inside a text of several words. */
function cutsProse({ slices }: Reading, offset: number): boolean {
  let start = 0;
  for (const { data } of slices) {
    if (start + data.length > offset) return start < offset && hasSeveralWords(data);
    start += data.length;
  }
  return false;
}

/** The lengths of the whole's head and tail, or `null` if it is not made of the two halves. */
function endsOf(both: Reading, first: Reading, second: Reading, areAdjacent: boolean): Ends | null {
  const { text } = both;
  if (areAdjacent && text === first.text + second.text)
    return first.text && second.text ? { head: first.text.length, tail: second.text.length } : null;
  const [ofFirst, ofSecond] = [first, second].map((half) => sharedTextEnds(half.text, text));
  // One half explains it as well on its own. That is no matter if the whole is surely the other, as by its key.
  if (ofSecond.tail <= ofFirst.tail && both.top.partner !== second.top) return null;
  if (ofFirst.head <= ofSecond.head && both.top.partner !== first.top) return null;
  const ends = withoutOverlap(text, { head: ofFirst.head, tail: ofSecond.tail });
  const typed = text.length - ends.head - ends.tail;
  if (typed > 0 && typed >= Math.min(ends.head, ends.tail)) return null;
  // Two paths, or two records, often begin and end alike by chance.
  const isProse =
    (holdsText(both.top.node) && [first, second].some((half) => hasSeveralWords(half.text))) ||
    cutsProse(first, ends.head) ||
    cutsProse(second, second.text.length - ends.tail);
  return isProse ? ends : null;
}

/** A matching of a whole with its halves. Each pair and match has the node of the halves first. */
export interface Join {
  readonly whole: MatchNode;
  /** The half that is the same element as the whole. */
  readonly half: MatchNode;
  /** The markup in them, in document order. */
  readonly pairs: [inHalf: MatchNode, inWhole: MatchNode][];
  readonly texts: TextMatch[];
}

/** Pairs what begins in the head by where it begins, and the rest by where it ends, counted from the end. */
function matchParts(
  both: Reading,
  first: Reading,
  second: Reading,
  ends: Ends,
  equality: EqualityCache,
): Pick<Join, 'pairs' | 'texts'> {
  const addressOf = ({ spans, text }: Reading, place: MatchNode, isInHead: boolean): string => {
    const { start, end } = spans.get(place) as { start: number; end: number };
    return `${isInHead ? start : -1 - (text.length - end)} ${shallowHash(place.node)}`;
  };
  const byAddress = new Map<string, MatchNode[]>();
  for (const half of [first, second]) {
    for (const place of [...half.spans.keys()].reverse())
      append(byAddress, addressOf(half, place, half === first), place);
  }
  const pairs: Join['pairs'] = [];
  /** The nodes in pairs that are the same all the way down, which a matching doesn't enter. */
  const settled = new Set<MatchNode>();
  for (const [place, { start, end }] of both.spans) {
    if (settled.has(place) || (start >= ends.head && end <= both.text.length - ends.tail)) continue;
    const others = byAddress.get(addressOf(both, place, start < ends.head)) ?? [];
    let other = others.pop();
    while (other && settled.has(other)) other = others.pop();
    if (!other || !equality.canBecome(other.node, place.node)) continue;
    pairs.push([other, place]);
    if (!equality.isSame(other.node, place.node)) continue;
    visitPreorder([other, place], (inner) => settled.add(inner) && expandedChildren(inner));
  }
  const runs = endRuns(ends, first.text.length + second.text.length, both.text.length);
  const texts = matchesFor(runs, [...first.slices, ...second.slices], both.slices).filter(
    ({ before, after }) =>
      [before, after].every((place) => place.node.nodeType === TEXT_NODE && !settled.has(place)),
  );
  return { pairs, texts };
}

/** Whether two elements have the very same record as their first or last child. An edit left that end of one alone. */
function sharesEnd(a: TreeNode, b: TreeNode, find: 'find' | 'findLast'): boolean {
  const [left, right] = [a, b].map((node) => childrenOf(node)[find]((child) => !isBlank(child)));
  return left !== undefined && left === right;
}

/** How an element is made of the first and the last of some siblings in the other version, or `null` if it isn't. */
function joinOf(place: MatchNode, siblings: readonly MatchNode[], heuristics: Heuristics): Join | null {
  const halves = [siblings[0], siblings[siblings.length - 1]];
  if ([place, ...halves].some(({ holdsMatched, isWrapper }) => holdsMatched || isWrapper)) return null;
  if (sharesEnd(place.node, halves[0].node, 'findLast') && sharesEnd(place.node, halves[0].node, 'find'))
    return null;
  if (place.partner && heuristics.equality.isSame(place.node, place.partner.node)) return null;
  // The first half lives on, as in an editor, unless a key says otherwise or a long list would have to move for it.
  const [count, otherCount] = halves.map(({ node }) => childrenOf(node).length);
  const choices = (otherCount > count + LONG_LIST ? halves.toReversed() : halves).filter(
    ({ node }) => !heuristics.keysDiffer(node, place.node) && heuristics.equality.canBecome(node, place.node),
  );
  const half =
    choices.find(({ node }) => hasSameTag(node, place.node)) ??
    choices.find(({ node }) => hasSameName(node, place.node));
  if (!half) return null;
  const [both, first, second] = [place, ...halves].map(read);
  const ends = endsOf(both, first, second, siblings.length === 2);
  return ends && { whole: place, half, ...matchParts(both, first, second, ends, heuristics.equality) };
}

/**
 * The elements of `wholes` that are each made of two of `halves`, which is the same list in the other version. The
 * halves of an element are the first and the last of what stands between the partners of its neighbours. Each join has
 * to be paired before the next is asked for.
 */
export function* findJoins(
  wholes: readonly MatchNode[],
  halves: readonly MatchNode[],
  heuristics: Heuristics,
): Generator<Join> {
  const [ours, others] = [wholes, halves].map((places) => places.filter(({ node }) => isElement(node)));
  const indexes = new Map(others.map((place, index) => [place, index]));
  for (const [index, place] of ours.entries()) {
    const previous = index === 0 ? -1 : indexes.get(ours[index - 1].partner as MatchNode);
    if (previous === undefined) continue;
    let end = previous + 1;
    while (end < others.length && (others[end].partner ?? place) === place && !others[end].holdsMatched)
      end++;
    const siblings = others.slice(previous + 1, end);
    const isBounded =
      index + 1 < ours.length ? ours[index + 1].partner === others[end] : end === others.length;
    if (siblings.length < 2 || !isBounded || (place.partner && !siblings.includes(place.partner))) continue;
    const join = joinOf(place, siblings, heuristics);
    if (join) yield join;
  }
}
