/** Between points and Yjs's relative positions, which name a character or a token and so outlast any change. */

import { ownPath } from '../../changes/operations/operation.js';
import type { Point } from '../../changes/operations/points.js';
import { expectCount, expectObject } from '../../core/node/arguments.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { EMPTY, list } from '../../core/node/records.js';
import { isTextual } from '../../core/node/text.js';
import type { DataNode, PathStep } from '../../core/node/types.js';
import type { Payload } from './format.js';
import { charactersOf, isSameId, lengthOf } from './format.js';
import type { Item, RelativePosition } from './internals.js';
import { readPosition, relativePosition } from './internals.js';
import { beginsText, dataOf, isTransparent } from './listing.js';
import type { Moves } from './moves.js';
import type { PlacedRun, View } from './pieces.js';
import { Boundary, Piece } from './pieces.js';
import type { TreeReader } from './reader.js';
import { clipped } from './restorations.js';

/** Stands among the runs for the position that is looked for. */
const PROBE: Payload = ['|'];

function inData({ pieces, runs }: View, offset: number): RelativePosition {
  let left = offset;
  for (const { client, clock, content } of offset > 0 ? runs : EMPTY) {
    const { length } = charactersOf(content);
    if (left <= length) return relativePosition({ client, clock: clock + left - 1 }, 'after');
    left -= length;
  }
  if (pieces.length > 0) return relativePosition(pieces[0].open.id, 'after');
  return relativePosition(runs[0], beginsText(runs[0]) ? 'after' : 'before');
}

/** A position by a token that lies right beside a gap. `null` if a boundary further out has cut what is on its sides. */
function inGap({ pieces, children }: View, offset: number): RelativePosition | null {
  const [previous, next]: (View | undefined)[] = [children[offset - 1], children[offset]];
  const [first, last, ended] = [pieces[0], pieces[pieces.length - 1], previous?.pieces.at(-1)];
  if (next?.pieces.length === 0) return relativePosition(next.runs[0], 'before');
  if (next?.pieces[0].opensPlainly) return relativePosition(next.pieces[0].open.id, 'before');
  if (!next && last.close && last.items.at(-1) instanceof Boundary)
    return relativePosition(last.close.id, 'before');
  if (ended?.closesPlainly) return relativePosition((ended.close as Boundary).id, 'after');
  return !previous && first.open.owner === first ? relativePosition(first.open.id, 'after') : null;
}

const sizeOf = ({ record, children }: View): number => ('data' in record ? record.data : children).length;

/** A gap without a token of its own is given as the same caret further in: at the edge of a child beside it. */
function positionIn(top: View, topOffset: number): RelativePosition {
  let [view, offset] = [top, topOffset];
  while (!('data' in view.record)) {
    const position = inGap(view, offset);
    if (position) return position;
    const [next, previous] = [view.children.at(offset), view.children.at(-1)];
    const child = next ?? previous;
    if (!child) {
      const own = view.pieces.flatMap(({ items }) => items).find((item) => item instanceof Boundary);
      return relativePosition((own ?? view.pieces[0].open).id, 'after');
    }
    if (child.pieces.length === 0 && !isTextual(child.record))
      return relativePosition(child.runs[0], 'after');
    [view, offset] = [child, next ? 0 : sizeOf(child)];
  }
  return inData(view, offset);
}

export function toRelative(root: View | null, point: Point): RelativePosition {
  const path = ownPath(expectObject(point, 'the point').path);
  const offset = expectCount(point.offset, 'the offset');
  const view = path.reduce(
    (at: View | null | undefined, step) => (step === 'content' ? at?.content : at?.children[step as number]),
    root,
  );
  if (!view || !('data' in view.record || view.pieces.length > 0))
    return fail('NotFoundError', `There is no text or element at ${describePath(path)}`);
  if (offset > sizeOf(view))
    fail('IndexSizeError', `There is no offset ${offset} in ${describeNode(view.record)}`);
  return positionIn(view, offset);
}

/** The path of the node that a piece is shown as, or `null` if it isn't shown. */
function pathOf(moves: Moves, piece: Piece, root: View): PathStep[] | null {
  const path: PathStep[] = [];
  let view = piece.view?.pieces.includes(piece) ? piece.view : null;
  for (let at = moves.parentOf(piece); view && view !== root; at = moves.parentOf(at)) {
    if (!at) return null;
    if (isTransparent(at)) continue;
    const index = at.view?.children.indexOf(view) ?? -1;
    if (index < 0 && at.view?.content !== view) return null;
    path.push(index < 0 ? 'content' : index);
    view = at.view;
  }
  return view && path.reverse();
}

/** The content after a boundary, with the probe after so many characters and tokens. */
function withProbe(runs: readonly PlacedRun[], probe: PlacedRun, count: number): PlacedRun[] {
  let left = count;
  const cuts = runs.map((run) => {
    const cut = run.clock + left;
    left -= lengthOf(run.content);
    return cut;
  });
  return [
    ...runs.flatMap((run, i) => clipped(run, -Infinity, cuts[i])),
    probe,
    ...runs.flatMap((run, i) => clipped(run, cuts[i], Infinity)),
  ];
}

/**
 * The point at one of the items that are shown in a node. Where a text ends just there, `followsText` says whether the
 * point is in it or after it.
 */
function pointAt(
  children: readonly View[],
  shown: readonly (Piece | PlacedRun)[],
  index: number,
  followsText: boolean,
): Point {
  let [count, offset] = [0, -1];
  for (const item of shown.slice(0, index)) {
    const next = children.at(count);
    const isNext =
      item instanceof Piece
        ? next?.pieces[0] === item
        : next?.pieces.length === 0 && isSameId(next.runs[0], item);
    if (isNext) [count, offset] = [count + 1, isTextual((next as View).record) ? 0 : -1];
    if (offset >= 0 && !(item instanceof Piece)) offset += charactersOf(item.content).length;
  }
  if (offset >= 0 && (followsText || offset < (children[count - 1].record as DataNode).data.length))
    return { path: [count - 1], offset };
  const next = children.at(count);
  const isBeforeCharacters = next?.pieces.length === 0 && isTextual(next.record) && !beginsText(next.runs[0]);
  return isBeforeCharacters ? { path: [count], offset: 0 } : { path: [], offset: count };
}

/** The boundary whose content a position is in, and how many characters and tokens of that are before it. */
function placeOf({ nesting, restorations }: TreeReader, item: Item, end: number): [Boundary, number] {
  let count = 0;
  for (let at: Item | null = end > item.id.clock ? item : item.left; at; at = at.left) {
    const boundary = nesting.boundaryOf(at);
    if (boundary?.owner) return [boundary, count];
    for (const run of restorations.runsOf(at))
      for (const { content } of clipped(run, 0, at === item ? end : Infinity)) count += lengthOf(content);
  }
  return [nesting.top, count];
}

/** A position in what is no longer shown gives the point where that would be. */
export function fromRelative(reader: TreeReader, root: View | null, position: unknown): Point | null {
  const { store, nesting, moves, lister } = reader;
  const { id, side } = readPosition(expectObject(position, 'the position'));
  const [item] = id ? store.itemsIn({ client: id.client, clock: id.clock, length: 1 }) : EMPTY;
  if (!id || !item || store.listOf(item) !== 'sequence' || !root || root !== reader.root) return null;
  const [boundary, count] = placeOf(reader, item, id.clock + Number(side === 'after'));
  const probe: PlacedRun = { ...id, content: PROBE, boundary };
  const runsAfter = (at: Boundary): PlacedRun[] =>
    at === boundary ? withProbe(lister.runsAfter(at), probe, count) : lister.runsAfter(at);

  let target: Piece | PlacedRun = probe;
  for (let piece = boundary.owner; piece; piece = moves.parentOf(piece)) {
    const isTop = piece === nesting.top.owner;
    const path = isTop || isTransparent(piece) ? null : pathOf(moves, piece, root);
    if (!path && !isTop) {
      if (!isTransparent(piece)) target = piece;
      continue;
    }
    const { pieces, children, record } = isTop
      ? { pieces: [piece], children: [root], record: null }
      : (piece.view as View);
    const shown = lister.shownIn(pieces, runsAfter);
    const index = shown.indexOf(target);
    if (path && record && 'data' in record) {
      const runs = shown.slice(0, index).filter((one): one is PlacedRun => !(one instanceof Piece));
      return Object.freeze({ path: list(path), offset: dataOf(runs)[0].length });
    }
    const point = pointAt(
      children,
      shown,
      index,
      target === probe && side === 'after' && !nesting.boundaryOf(item),
    );
    if (!path && point.path.length === 0) return null;
    return Object.freeze({ path: list(path ? [...path, ...point.path] : []), offset: point.offset });
  }
  return null;
}
