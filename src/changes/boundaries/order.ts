/**
 * What stayed in its place, and so what was moved.
 *
 * Both versions of an element are read as flat sequences, in which the tags of the elements that something crossed are
 * written out. What stayed is a heaviest increasing subsequence of what is in both, less what `Layers.isMove` picks.
 *
 * Enter in `<p>ab</p>` turns the sequence `<p> a b </p>` into `<p> a </p> b`, since the new paragraph is not in both
 * versions. Either `b` or the end tag has left its place. The tag is lighter, so `b` stayed.
 */

import { ELEMENT_NODE, TEXT_NODE } from '../../core/node/constants.js';
import { EMPTY } from '../../core/node/records.js';
import { isSpace } from '../../core/node/text.js';
import { getOrCreate, heaviestIncreasingSubsequence } from '../../core/util/sequences.js';
import { enterAndLeave, preorder } from '../../core/util/walk.js';
import type { Matching, Motion, Segment } from '../diff/match-node.js';
import { expandedChildren, type MatchNode, STILL } from '../diff/match-node.js';
import { crossingOf, Layers } from './layers.js';

/** Something that is in both versions and is not looked into: a node, a segment of a text, or one tag of an element. */
export interface Unit {
  readonly before: MatchNode;
  readonly after: MatchNode;
  readonly part: Segment | 'node' | 'start' | 'end';
}

/** The units of a matched pair that stayed, in order, and the layers that they are in. */
export interface Staying {
  readonly units: readonly Unit[];
  readonly layers: Layers;
  /** The old elements whose tags were written out. Such a one is never moved as a whole. */
  readonly opened: ReadonlySet<MatchNode>;
}

/** The old elements of matched pairs that something came into or went out of. They get all their children as places. */
export function crossedElements({ before: root }: Matching): Set<MatchNode> {
  const crossed = new Set<MatchNode>();
  for (const place of preorder([root], expandedChildren).slice(1)) {
    if (place.wasJoinedTo && place.partner) crossed.add(place);
    for (const after of place.segments?.map((segment) => segment.after) ??
      (place.partner ? [place.partner] : EMPTY)) {
      const { left, entered } = crossingOf(place.parent as MatchNode, after.parent as MatchNode, root);
      for (const element of left) if (element.partner) crossed.add(element);
      for (const { partner } of entered) if (partner) crossed.add(partner);
    }
  }
  for (const element of crossed) {
    // A template's content is a tree of its own, which nothing is split off from or joined to.
    if ('content' in element.node || element.node.nodeType !== ELEMENT_NODE) crossed.delete(element);
    else element.expandAll();
  }
  return crossed;
}

/**
 * Of two units that can't both have stayed, the heavier did. Each list has the weights for `STILL`, `REGROUPED` and
 * `MOVED`, and only their orders of magnitude count: one unit of content that no operation moved outweighs thousands
 * that were regrouped. Content outweighs white space and tags, since in a join it may pass indentation, and in a split it
 * passes an end tag. Whether that is a move is for `Layers.isMove` to say.
 */
const WEIGHTS = { content: [1e11, 1e7, 1e3], space: [1, 0.1, 0.01], tag: [1e-3, 1e-3, 1e-5] };

/** One version of the inside of a pair, as units. */
class UnitList {
  readonly units: Unit[] = [];
  /** The old elements whose tags are written out. */
  readonly opened = new Set<MatchNode>();
  /** The greatest motion of each unit and of what is around it. */
  readonly motions = new Map<Unit, number>();

  constructor(
    top: MatchNode,
    side: 'before' | 'after',
    unitFor: UnitMaker,
    isOpened: (before: MatchNode) => boolean,
  ) {
    const oldPlace = (place: MatchNode): MatchNode | null =>
      side === 'before' ? place.partner && place : place.partner;
    const around: number[] = [STILL];
    const add = (unit: Unit, motion: Motion = STILL): void => {
      this.units.push(unit);
      this.motions.set(unit, Math.max(motion, around[around.length - 1]));
    };
    enterAndLeave(
      top.changed ?? EMPTY,
      (place) => {
        const before = oldPlace(place);
        around.push(Math.max(around[around.length - 1], place.segments ? STILL : place.motion));
        for (const segment of place.segments ?? EMPTY) add(unitFor(segment.before, segment), segment.motion);
        if (!before) return place.holdsMatched ? expandedChildren(place) : EMPTY;
        add(unitFor(before, isOpened(before) ? 'start' : 'node'));
        if (!isOpened(before)) return EMPTY;
        this.opened.add(before);
        return place.changed as MatchNode[];
      },
      (place) => {
        const before = oldPlace(place);
        if (before && isOpened(before)) add(unitFor(before, 'end'));
        around.pop();
      },
    );
  }
}

type UnitMaker = (before: MatchNode, part: Unit['part']) => Unit;

/** Gives the same object for a unit each time, so that the two versions can be lined up by identity. */
function unitMaker(): UnitMaker {
  const made = new Map<MatchNode, Map<Unit['part'], Unit>>();
  return (before, part) =>
    getOrCreate(
      getOrCreate(made, before, () => new Map()),
      part,
      () => ({
        before,
        after: typeof part === 'string' ? before.partner : part.after,
        part,
      }),
    );
}

function weightOf({ before, part }: Unit, motion: number): number {
  if (part === 'start' || part === 'end') return WEIGHTS.tag[motion];
  const { node } = before;
  const isSpaceOnly =
    node.nodeType === TEXT_NODE &&
    (part === 'node'
      ? isSpace(node.data)
      : part.runs.every(({ from, length }) => isSpace(node.data.slice(from, from + length))));
  return (isSpaceOnly ? WEIGHTS.space : WEIGHTS.content)[motion];
}

/** The places, in both versions, that have one of some units in them. */
export function holdersOf(units: readonly Unit[], top: MatchNode): Set<MatchNode> {
  const holders = new Set([top, top.partner as MatchNode]);
  for (const { before, after, part } of units) {
    for (const place of [before, after]) {
      for (let at = part === 'node' ? place.parent : place; at && !holders.has(at); at = at.parent)
        holders.add(at);
    }
  }
  return holders;
}

/**
 * What stayed in a matched pair. A crossed element that turns out to have moved is one unit from then on, which changes
 * what else can have stayed. So this repeats until it finds no more of those: mostly once, and seldom twice.
 */
export function stayingIn(top: MatchNode, crossed: ReadonlySet<MatchNode>): Staying {
  const unitFor = unitMaker();
  const closed = new Set<MatchNode>();
  const moved = new Set<Unit>();
  const isOpened = (before: MatchNode): boolean => crossed.has(before) && !closed.has(before);
  const close = (elements: Iterable<MatchNode>): boolean => {
    const { size } = closed;
    for (const element of elements) closed.add(element);
    return closed.size > size;
  };
  for (;;) {
    const before = new UnitList(top, 'before', unitFor, isOpened);
    const after = new UnitList(top.partner as MatchNode, 'after', unitFor, isOpened);
    const opened = [...before.opened, ...after.opened];
    if (close(opened.filter((element) => !before.opened.has(element) || !after.opened.has(element))))
      continue;

    const indexes = new Map(before.units.map((unit, index) => [unit, index]));
    const partners = Int32Array.from(after.units, (unit) =>
      moved.has(unit) ? -1 : (indexes.get(unit) ?? -1),
    );
    const weigh = (index: number): number => {
      const unit = after.units[index];
      return weightOf(unit, Math.max(before.motions.get(unit) ?? STILL, after.motions.get(unit) ?? STILL));
    };
    const units = heaviestIncreasingSubsequence(partners, weigh).map((index) => after.units[index]);
    const layers = new Layers(top, units);

    const { size } = moved;
    const holders = holdersOf(units, top);
    const isEmptied = (element: MatchNode): boolean =>
      element.motion !== STILL && !holders.has(element) && !holders.has(element.partner as MatchNode);
    const isMoved = (element: MatchNode): boolean =>
      holders.has(element.partner as MatchNode) && layers.isMove(element, element.partner as MatchNode);
    for (const unit of units) {
      if (unit.part !== 'start' && unit.part !== 'end' && layers.isMove(unit.before, unit.after))
        moved.add(unit);
    }
    if (moved.size > size) continue;
    if (!close(opened.filter((element) => isEmptied(element) || isMoved(element))))
      return { units, layers, opened: before.opened };
  }
}
