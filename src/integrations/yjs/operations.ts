/** The operations between two trees of views. Pieces and the ids of characters say which node became which. */

import { diff } from '../../changes/diff/diff.js';
import { operationsFor } from '../../changes/diff/edit-script.js';
import { EqualityCache } from '../../changes/diff/equality-cache.js';
import type { Matching, TextMatch } from '../../changes/diff/match-node.js';
import { addSegments, MatchNode, pair } from '../../changes/diff/match-node.js';
import type { Operation } from '../../changes/operations/operation.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { isTextual } from '../../core/node/text.js';
import type { DataNode } from '../../core/node/types.js';
import { partitionPoint, sharedEnds } from '../../core/util/sequences.js';
import type { Span } from './format.js';
import { charactersOf } from './format.js';
import type { View } from './pieces.js';

interface MatchedView {
  readonly view: View;
  readonly place: MatchNode;
}

/** The characters of a text, as spans of ids with their offsets. */
function spansOf({ view, place }: MatchedView): (Span & { offset: number; place: MatchNode })[] {
  let offset = 0;
  return view.runs.flatMap(({ client, clock, content }) => {
    const { length } = charactersOf(content);
    offset += length;
    return length > 0 ? { client, clock, length, offset: offset - length, place } : [];
  });
}

function sharedCharacters(before: readonly MatchedView[], after: readonly MatchedView[]): TextMatch[] {
  const old = before.flatMap(spansOf).sort((a, b) => a.client - b.client || a.clock - b.clock);
  return after.flatMap(spansOf).flatMap(({ client, clock, length, offset, place }) => {
    const matches: TextMatch[] = [];
    let index = partitionPoint(
      old,
      (span) => span.client < client || (span.client === client && span.clock + span.length <= clock),
    );
    for (; old[index]?.client === client && old[index].clock < clock + length; index++) {
      const span = old[index];
      const [start, end] = [Math.max(clock, span.clock), Math.min(clock + length, span.clock + span.length)];
      const [from, to] = [span.offset + start - span.clock, offset + start - clock];
      const slice = ({ node }: MatchNode, at: number): string =>
        (node as DataNode).data.slice(at, at + end - start);
      // A comment may show other characters than it has, to stay well-formed.
      if (span.place.node.nodeType === place.node.nodeType && slice(span.place, from) === slice(place, to))
        matches.push({ before: span.place, after: place, from, to, length: end - start });
    }
    return matches;
  });
}

/** What tells a node from others in both trees. */
const identityOf = ({ pieces, runs }: View): unknown => pieces[0] ?? `${runs[0].client} ${runs[0].clock}`;

export function operationsBetween(before: View, after: View): readonly Operation[] {
  if (
    !new EqualityCache(false).canBecome(before.record, after.record) ||
    identityOf(before) !== identityOf(after)
  )
    return diff(before.record, after.record);
  const roots = [before, after].map(
    (view): MatchedView => ({ view, place: new MatchNode(view.record, null, -1) }),
  );
  /** In each tree, the nodes that have been reached and have no partner yet. */
  const unpaired = [new Map<unknown, MatchedView>(), new Map<unknown, MatchedView>()];
  const texts: MatchedView[][] = [[], []];
  const sameTexts: Matching[] = [];
  const pairs = [roots];
  const unexpanded: [side: number, place: MatchedView][] = [];

  function reach(side: number, found: MatchedView): void {
    const identity = identityOf(found.view);
    const other = unpaired[1 - side].get(identity);
    if (other && other.view.record.nodeType === found.view.record.nodeType) {
      unpaired[1 - side].delete(identity);
      pairs.push(side === 0 ? [found, other] : [other, found]);
    } else {
      unpaired[side].set(identity, found);
      unexpanded.push([side, found]);
    }
  }

  function expand(side: number, { view, place }: MatchedView, ends: number[]): void {
    if (place.changed || !hasOwnChildren(view.record)) return;
    for (const child of place.expand(...ends))
      reach(side, { view: view.children[child.index], place: child });
    if (view.content) reach(side, { view: view.content, place: place.expandContent() });
  }

  while (pairs.length + unexpanded.length > 0) {
    for (let next = pairs.pop(); next; next = pairs.pop()) {
      const [old, now] = next;
      const isExpanded = old.place.changed !== null || now.place.changed !== null;
      if (old.view !== now.view && 'data' in old.view.record) {
        texts[0].push(old);
        texts[1].push(now);
        sameTexts.push({ before: old.place, after: now.place });
        continue;
      }
      pair(old.place, now.place);
      if (old.view === now.view && !isExpanded) continue;
      const ends = isExpanded ? [] : sharedEnds(old.view.children, now.view.children);
      expand(0, old, ends);
      expand(1, now, ends);
    }
    // What came or went may hold what only moved.
    const round = unexpanded
      .splice(0)
      .filter(([side, found]) => unpaired[side].get(identityOf(found.view)) === found);
    for (const [side, found] of round) expand(side, found, []);
  }
  const [oldTexts, newTexts] = unpaired.map((places, side) => [
    ...texts[side],
    ...[...places.values()].filter(({ view }) => isTextual(view.record)),
  ]);
  addSegments(sharedCharacters(oldTexts, newTexts), sameTexts);
  return operationsFor(roots[0].place, roots[1].place);
}
