/** Checking the points and ranges that a command is given, and finding them in its working tree. */

import { expectCount, expectObject } from '../../core/node/arguments.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { isHigh, isLow, isTextual } from '../../core/node/text.js';
import type { PathStep } from '../../core/node/types.js';
import { ancestry } from '../../core/util/walk.js';
import { type Direction, domRootOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { ownPath } from '../operations/operation.js';

/** A point in a working tree. It doesn't follow changes. */
export interface Place {
  readonly node: Working;
  readonly offset: number;
}

/** A `Point` whose path may be any array. */
export interface PointLike {
  readonly path: readonly PathStep[];
  readonly offset: number;
}

export const lengthOf = (node: Working): number =>
  'data' in node.record ? node.record.data.length : node.children.length;

/** The place before a child, or going forwards the one after it. */
export const beside = (node: Working, direction: Direction): Place => ({
  node: node.parent as Working,
  offset: node.index + Number(direction > 0),
});

/** The node at a path that leads into no attribute. */
export function contentAt(root: Working, path: readonly PathStep[]): Working {
  const steps = ownPath(path);
  if (steps.some((step) => typeof step === 'string' && step !== 'content')) {
    fail('InvalidNodeTypeError', `A command works on content, but ${describePath(steps)} is in an attribute`);
  }
  return root.descend(steps);
}

/** The nodes of the paths that were followed. Many ranges in one text mostly have the very same path. */
export type KnownPaths = Map<readonly PathStep[], Working>;

export function placeAt(root: Working, point: PointLike, what = 'the point', known?: KnownPaths): Place {
  expectObject(point, what);
  const node = known?.get(point.path) ?? contentAt(root, point.path);
  known?.set(point.path, node);
  const offset = expectCount(point.offset, `the offset of ${what}`);
  if (offset > lengthOf(node)) {
    const where = `${describeNode(node.record)} at ${describePath(point.path)}`;
    fail('IndexSizeError', `Offset ${offset} is outside ${where}, whose length is ${lengthOf(node)}`);
  }
  return { node, offset };
}

/** Negative if `a` comes first in the document, and 0 for the same place. */
export function comparePlaces(a: Place, b: Place): number {
  if (a.node === b.node) return a.offset - b.offset;
  const [first, second] = [ancestry(a.node), ancestry(b.node)];
  let depth = 1;
  while (first[depth] === second[depth]) depth++;
  // A place comes before the child that has its offset as an index. A template's content comes after all children.
  const rank = (node: Working | undefined, offset: number): number =>
    node ? (node.isChild ? node.index + 0.5 : Infinity) : offset;
  return rank(first[depth], a.offset) - rank(second[depth], b.offset);
}

/** The code unit next to a place, in its node or the adjacent text, and the place beyond it. */
function stepOver({ node, offset }: Place, direction: Direction): [code: number, beyond: Place] | null {
  const back = Number(direction < 0);
  const first = 'data' in node.record ? node : node.children.at(offset - back);
  for (let at = first; at && 'data' in at.record; at = sibling(at, direction)) {
    if (at !== node && !(isTextual(at.record) && (node !== first || isTextual(node.record)))) break;
    const from = at === node ? offset : back * lengthOf(at);
    const code = at.record.data.charCodeAt(from - back);
    if (!Number.isNaN(code)) return [code, { node: at, offset: from + direction }];
  }
  return null;
}

/** A place that would part a surrogate pair goes to one side of the pair, also if two nodes share that. */
export function outsidePair(place: Place, direction: Direction): Place {
  const { record } = place.node;
  if (isTextual(record) && place.offset < record.data.length && !isLow(record.data.charCodeAt(place.offset)))
    return place;
  const after = stepOver(place, 1);
  const before = after && isLow(after[0]) ? stepOver(place, -1) : null;
  return after && before && isHigh(before[0]) ? (direction > 0 ? after : before)[1] : place;
}

/** A place at either end of an entity's text goes beside the reference. One in the middle is refused, as read-only. */
export function outsideEntities(place: Place): Place {
  if (!place.node.locksParts) return place;
  const direction = place.offset === 0 ? -1 : 1;
  let at = place;
  while (at.node.locksParts && at.node.isChild && at.offset === (direction > 0 ? lengthOf(at.node) : 0)) {
    at = beside(at.node, direction);
  }
  if (!at.node.locksParts) return at;
  const { record, path } = ancestry(at.node).find((node) => node.locksParts) as Working;
  return fail(
    'NoModificationAllowedError',
    `Can't cut ${describeNode(record)} at ${describePath(path)} in two: what is in it is read-only`,
  );
}

/** The ends of a range in document order. It grows to hold whole surrogate pairs, unless it is collapsed. */
export function placesOf(
  root: Working,
  range: { readonly start: PointLike; readonly end: PointLike },
  known?: KnownPaths,
): [start: Place, end: Place] {
  expectObject(range, 'the range');
  const [a, b] = [
    placeAt(root, range.start, "the range's start", known),
    placeAt(root, range.end, "the range's end", known),
  ];
  if (a.node !== b.node && domRootOf(a.node) !== domRootOf(b.node)) {
    fail('WrongDocumentError', "A range can't have only one of its ends in a template's content");
  }
  const order = comparePlaces(a, b);
  const [start, end] = order > 0 ? [b, a] : [a, b];
  return [outsidePair(start, -1), outsidePair(end, order === 0 ? -1 : 1)];
}
