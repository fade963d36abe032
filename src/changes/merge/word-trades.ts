/**
 * Finds words that went from a paragraph to a neighbour. The matching misses those that are too few or were edited on the
 * way, and a conflict over only one of the two would then lose or double them.
 */

import { isElement, isText } from '../../core/node/guards.js';
import { childrenOf, EMPTY } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import { holdsText } from '../../core/tree/indentation.js';
import { getOrCreate } from '../../core/util/sequences.js';
import { preorder, visitPreorder } from '../../core/util/walk.js';
import { hasSeveralWords, splitAtSpaces } from '../../core/util/words.js';
import type { Heuristics } from '../diff/heuristics.js';
import type { Matching } from '../diff/match-node.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import { isWords } from './substance.js';

/** Some edited siblings in the base, and what stands for them now. */
export type Stretch = Record<'before' | 'after', MatchNode[]>;

/** Whether a node is one of several in mixed content. Only its neighbours are read, since its list may be long. */
function isBesideWords(place: MatchNode | null): boolean {
  const siblings = place?.parent ? childrenOf(place.parent.node) : EMPTY;
  return (
    siblings.length > 1 && [-1, 0, 1].some((step) => isWords(siblings[(place as MatchNode).index + step]))
  );
}

/** The words in the parts of some nodes that may differ. Each says whether it stands among other words. */
function editedWords(tops: readonly MatchNode[]): Map<string, boolean> {
  const words = new Map<string, boolean>();
  const unread = preorder(tops, expandedChildren).filter(
    ({ changed, partner, node }) => !changed && (!partner || isText(node)),
  );
  visitPreorder(
    unread.map((place) => ({
      node: place.node,
      isInMixed: isBesideWords(place) || isBesideWords(place.parent),
    })),
    ({ node, isInMixed }) => {
      const isInPhrase = isText(node) && (isInMixed || hasSeveralWords(node.data));
      for (const word of isText(node) ? splitAtSpaces(node.data) : EMPTY)
        if (!isSpace(word)) words.set(word, isInPhrase || words.get(word) === true);
      const holdsMixed = isInMixed || (childrenOf(node).length > 1 && childrenOf(node).some(isWords));
      return childrenOf(node).map((child) => ({ node: child, isInMixed: holdsMixed }));
    },
  );
  return words;
}

const lacking = (words: Map<string, boolean>, others: Map<string, boolean>): Map<string, boolean> =>
  new Map([...words].filter(([word]) => !others.has(word)));

/** In a run of more edited neighbours, words are looked for only this many positions away. */
const REACH = 4;

/** The first and last position of each trade. Neighbours' positions differ by one, or by two if nothing is between them. */
export function wordTrades(
  stretches: ReadonlyMap<number, Stretch>,
  heuristics: Heuristics,
): [number, number][] {
  const known = new Map<number, Record<'gone' | 'added', Map<string, boolean>>>();
  const changesAt = (position: number): Record<'gone' | 'added', Map<string, boolean>> =>
    getOrCreate(known, position, () => {
      // Entries with keys, as in a table of strings, often have words in common.
      const { before, after } = stretches.get(position) as Stretch;
      const [old, now] = [before, after].map((places) =>
        editedWords(places.filter(({ node }) => heuristics.keyOf(node) === undefined)),
      );
      return { gone: lacking(old, now), added: lacking(now, old) };
    });
  function gives(from: number, to: number): boolean {
    const [{ gone }, { added }] = [changesAt(from), changesAt(to)];
    const shared = [...gone].filter(
      ([word, isInPhrase]) => added.has(word) && (isInPhrase || added.get(word)),
    ).length;
    return shared > 0 && 3 * shared >= Math.min(gone.size, added.size);
  }
  return [...stretches.keys()].flatMap((from) => {
    const trades: [number, number][] = [];
    // An even position is a gap, which may be empty. An odd one that has no stretch is a child that stayed as it was.
    for (let to = from + 1; to <= from + REACH && (to % 2 === 0 || stretches.has(to)); to++)
      if (stretches.has(to) && (gives(from, to) || gives(to, from))) trades.push([from, to]);
    return trades;
  });
}

/** Removed and added siblings that share so many words that one is likely the other, moved and edited. */
export function editedMoves(stretches: readonly Stretch[], heuristics: Heuristics): Matching[] {
  const isCandidate = (place: MatchNode): boolean =>
    place.isUnmatched &&
    isElement(place.node) &&
    holdsText(place.node) &&
    heuristics.keyOf(place.node) === undefined;
  const [removed, added] = (['before', 'after'] as const).map((side) =>
    stretches.flatMap((stretch) => stretch[side].filter(isCandidate)),
  );
  if (removed.length === 0 || added.length === 0) return [];
  const owners = new Map<string, MatchNode | null>();
  for (const place of removed)
    for (const word of editedWords([place]).keys()) owners.set(word, owners.has(word) ? null : place);
  return added.flatMap((after) => {
    const words = [...editedWords([after]).keys()];
    const votes = new Map<MatchNode | null | undefined, number>();
    for (const word of words) votes.set(owners.get(word), (votes.get(owners.get(word)) ?? 0) + 1);
    return [...votes].flatMap(([before, count]) =>
      before && count > 1 && 3 * count >= words.length ? { before, after } : [],
    );
  });
}
