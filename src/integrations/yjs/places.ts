/** Where the gaps of the tree are in the sequence. */

import type { Id } from './format.js';
import { lengthOf } from './format.js';
import type { Position } from './gap-writer.js';
import type { ItemStore } from './internals.js';
import { beginsText } from './listing.js';
import type { Moves } from './moves.js';
import type { Boundary, Piece, PlacedRun, View } from './pieces.js';
import type { Run } from './restorations.js';

const lastIdOf = ({ client, clock, content }: Run): Id => ({ client, clock: clock + lengthOf(content) - 1 });
export const ownerOf = ({ boundary }: PlacedRun): Piece => boundary.owner as Piece;

/** The first piece that a node is, or else the one that its first character or token is directly in. */
export const firstPieceOf = ({ pieces, runs }: View): Piece => pieces[0] ?? ownerOf(runs[0]);

/** A piece and those that show it. */
export function piecesAround(moves: Moves, piece: Piece): Set<Piece> {
  const pieces = new Set<Piece>();
  for (let at: Piece | null = piece; at; at = moves.parentOf(at)) pieces.add(at);
  return pieces;
}

export const beforeRun = (store: ItemStore, run: PlacedRun, offset = 0): Position => ({
  after: store.leftOf({ client: run.client, clock: run.clock + offset }),
  piece: ownerOf(run),
});

export const afterRun = (run: PlacedRun): Position => ({ after: lastIdOf(run), piece: ownerOf(run) });

/** The place before the first character of a text or comment. */
export function startOfData(store: ItemStore, { pieces, runs }: View): Position {
  if (pieces.length > 0) return { after: pieces[0].open.id, piece: pieces[0] };
  return beginsText(runs[0]) ? afterRun(runs[0]) : beforeRun(store, runs[0]);
}

/** The place after a node. If it has no boundary of its own there, that is still inside it. */
export function afterNode(store: ItemStore, { pieces, runs }: View): Position {
  const piece = pieces.at(-1);
  if (!piece) return afterRun(runs[runs.length - 1]);
  if (piece.closesPlainly) return { after: (piece.close as Boundary).id, piece: piece.parent as Piece };
  return { after: piece.close ? store.leftOf(piece.close.id) : store.lastId(), piece, isBeforeClose: true };
}

/** The place before a node, if it begins with a token of its own. */
export function beforeNode(store: ItemStore, { pieces, runs }: View): Position | null {
  const [piece] = pieces;
  if (!piece) return beforeRun(store, runs[0]);
  return piece.opensPlainly ? { after: store.leftOf(piece.open.id), piece: piece.parent as Piece } : null;
}

/** Whether a node has tokens of its own at both ends, and they are directly in one piece. */
export function liesInOnePlace({ pieces, runs }: View): boolean {
  if (pieces.length === 0) return runs.every((run) => run.boundary === runs[0].boundary);
  return pieces.length === 1 && pieces[0].opensPlainly && pieces[0].closesPlainly;
}
