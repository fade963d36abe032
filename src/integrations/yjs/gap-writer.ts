/**
 * Writes tokens into one gap of the tree that a person sees.
 *
 * In the sequence, that gap may lie inside pieces that the person doesn't see: one that was unwrapped, a range, or a
 * child that another's split has closed for it. A token that belongs directly in the element has to get out of those:
 *
 * - If nothing more is shown in such a piece, by stepping past its last boundary, or from a range on to its slot.
 * - Or else by a pause, with a resume after the tokens. A range is instead cut by a new range around its rest, which is
 *   shown at a new slot after the tokens.
 */

import type { TreeNode } from '../../core/node/types.js';
import type { Content, Id } from './format.js';
import { CONTINUED, PAUSE, RANGE_END, RANGE_START, RESUME, SLOT } from './format.js';
import type { Rank } from './item-writer.js';
import { ENDS, type ItemWriter, STARTS } from './item-writer.js';
import type { TokenName } from './mark-format.js';
import { JOIN, nameOfToken } from './mark-format.js';
import type { Slot } from './moves.js';
import type { Boundary, Piece, View } from './pieces.js';
import type { TreeReader } from './reader.js';

/** A place in the sequence, and the pieces that are shown around it, the innermost first. */
export interface Position {
  readonly after: Id | null;
  readonly piece: Piece;
  /** Whether it is just before the last boundary of `piece`, which is not to be stepped past. */
  readonly isBeforeClose?: boolean;
}

/** How a piece was left, and so how to get back into it. */
type Exit =
  | { readonly type: 'step' }
  | { readonly type: 'pause'; readonly piece: Piece; readonly pause: Id }
  | { readonly type: 'range'; readonly slot: Slot; readonly piece: Piece; readonly after: Id | null };

/** Where an element was cut: after the boundary `to`, its next piece begins at `from`. */
export interface Cut {
  readonly piece: Piece;
  readonly to: TokenName;
  readonly from: TokenName;
}

/** What all the gaps of one change are written with. */
export interface Writing {
  readonly reader: TreeReader;
  readonly writer: ItemWriter;
  /** For each slot whose range the change has cut, the new slot that shows the rest of it. */
  readonly restSlots: Map<Slot, Id>;
}

/** A cursor in the sequence. It remembers the pieces that it has left, so that `finish` can go back into them. */
export class GapWriter {
  private after: Id | null;
  /** The piece that `after` is directly in. */
  private piece: Piece;
  private readonly exits: Exit[] = [];
  /** For each split that is open, the piece that it goes on in if it has taken a join back. */
  private readonly splitPieces = new Map<number, Piece | null>();
  /** Whether a pause is open, or for another reason the next piece has to be left by one. */
  private mustPause: boolean;

  /** `ahead` are the pieces around the next thing that is shown in the element, if there is one. */
  constructor(
    private readonly writing: Writing,
    private readonly rank: Rank,
    position: Position,
    private readonly ahead: ReadonlySet<Piece> | null,
  ) {
    this.after = position.after;
    this.piece = position.piece;
    this.mustPause = position.isBeforeClose ?? false;
  }

  get position(): Position {
    return { after: this.after, piece: this.piece };
  }

  private goTo({ after, piece }: Position): void {
    [this.after, this.piece] = [after, piece];
  }

  newId(): string {
    return this.writing.writer.idsFor(this.rank)();
  }

  write(...contents: Content[]): Id {
    return this.writeAll(contents);
  }

  writeAll(contents: readonly Content[]): Id {
    this.after = this.writing.writer.insert(this.after, contents, this.rank);
    return this.after as Id;
  }

  writeNode(node: TreeNode): void {
    this.after = this.writing.writer.insertNodes(this.after, [node], this.rank);
  }

  private pause(): void {
    const { piece } = this;
    this.exits.push({ type: 'pause', piece, pause: this.write([PAUSE, piece.container.id]) });
    this.piece = piece.parent as Piece;
    this.mustPause = true;
  }

  private step(position: Position): void {
    this.exits.push({ type: 'step' });
    this.goTo(position);
  }

  /** Leaves a piece that the person doesn't see as the parent. `isShownHere` is false for one that only lies here. */
  private leavePiece(isShownHere: boolean): void {
    const { piece, ahead } = this;
    const slot = isShownHere ? this.writing.reader.moves.slotOf(piece) : undefined;
    if (slot) {
      const hasMore =
        this.mustPause || this.writing.reader.moves.piecesOf(slot.range).some((other) => ahead?.has(other));
      this.exits.push(hasMore ? { type: 'range', slot, piece, after: this.after } : { type: 'step' });
      this.goTo({ after: this.writing.restSlots.get(slot) ?? slot, piece: slot.boundary.owner as Piece });
      this.mustPause = hasMore;
    } else if (!this.mustPause && isShownHere && piece.closesPlainly && !ahead?.has(piece)) {
      this.step({ after: (piece.close as Boundary).id, piece: piece.parent as Piece });
    } else {
      this.pause();
    }
  }

  /** Leaves the pieces that only lie around the place, up to one that it is shown in. */
  leaveUpTo(piece: Piece): void {
    while (this.piece !== piece) this.leavePiece(false);
  }

  /** Gets out of all that is between the place and an element. Gives the piece of the element that it is in then. */
  enter(element: View): Piece {
    while (this.piece.view !== element) this.leavePiece(true);
    return this.piece;
  }

  /**
   * Ends the node that the place is directly in, and gives what to pass to `resume`. Where two pieces were joined just
   * here, it takes the join back and writes nothing. So Enter and Backspace in turn leave nothing behind.
   */
  split(element: View): number {
    const piece = this.enter(element);
    const next = element.pieces[element.pieces.indexOf(piece) + 1];
    const depth = this.exits.length;
    const isJoinedHere =
      next?.isExplicit &&
      this.ahead?.has(next) &&
      next.opensPlainly &&
      next.has(JOIN) &&
      piece.closesPlainly &&
      !this.mustPause;
    if (isJoinedHere) this.step({ after: (piece.close as Boundary).id, piece: piece.parent as Piece });
    else this.pause();
    this.splitPieces.set(depth, isJoinedHere ? next : null);
    return depth;
  }

  /** Shows here what a range has after a place in it, and goes to that place. */
  private showRest(exit: Exit & { type: 'range' }): void {
    const { reader, writer, restSlots } = this.writing;
    const id = this.newId();
    restSlots.set(exit.slot, this.write([SLOT, id]));
    this.goTo(exit);
    this.write([RANGE_START, id]);
    const parts = [...new Set(reader.moves.piecesOf(exit.slot.range).map(({ container }) => container))];
    for (const [part, { start, pieces }] of parts.slice(parts.indexOf(exit.piece.container)).entries()) {
      writer.insert(
        reader.store.leftOf((pieces[pieces.length - 1].close as Boundary).id),
        [[RANGE_END, id]],
        ENDS,
      );
      if (part > 0) writer.insert(start.id, [[RANGE_START, id, part]], STARTS);
    }
  }

  /** Goes back into the pieces that were left, but for the first `depth`. */
  private unwind(depth: number): void {
    for (const exit of this.exits.splice(depth).reverse()) {
      if (exit.type === 'pause') {
        this.write([RESUME, exit.piece.container.id, CONTINUED]);
        this.piece = exit.piece;
      } else if (exit.type === 'range') {
        this.showRest(exit);
      }
    }
  }

  /** Begins the next node after a split. Gives the cut that it made, or the piece that is no longer joined. */
  resume(depth: number): Cut | Piece {
    this.unwind(depth + 1);
    const exit = this.exits.pop() as Exit;
    const next = this.splitPieces.get(depth);
    if (exit.type !== 'pause') {
      this.goTo({ after: (next as Piece).open.id, piece: next as Piece });
      return next as Piece;
    }
    this.piece = exit.piece;
    return {
      piece: exit.piece,
      to: nameOfToken(exit.pause),
      from: nameOfToken(this.write([RESUME, exit.piece.container.id])),
    };
  }

  /** Goes back into all the pieces that were left. */
  finish(): void {
    this.unwind(0);
  }
}
