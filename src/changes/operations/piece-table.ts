import type { Working } from '../../core/working/working.js';

/** A move of a node or a text from one parent to another, however many steps it took. */
export interface Transfer {
  readonly node: Working;
  readonly from: Working;
  readonly to: Working;
  /** Whether it went `'up'` to the parent of its parent, `'down'` into a sibling, or `'across'` to anywhere else. */
  readonly direction: 'up' | 'down' | 'across';
  /** Whether it went past other nodes on its way out, which it doesn't in a split, a join or an unwrap. */
  readonly isFar: boolean;
}

/** Characters that stand together, and did so from `start` on in the text that they came from. */
export interface Piece {
  /** The text that they were first seen in, or `null` if they were typed. */
  readonly source: Working | null;
  readonly start: number;
  readonly length: number;
  /** The moves that they have made. */
  readonly transfers: readonly Transfer[];
}

/**
 * Where each character of a text came from. The pieces are kept in a gap buffer, as two stacks that meet at the place of
 * the last change, so that a change near that one costs little.
 */
export class PieceTable {
  private readonly left: Piece[] = [];
  /** The number of characters in `left`. */
  private offset = 0;

  /** `right` has the pieces after the gap, the last first. */
  constructor(private right: Piece[]) {}

  get pieces(): Piece[] {
    return this.left.concat(this.right.toReversed());
  }

  /** Moves the gap to an offset, or as near as the text allows, and cuts the piece that is there. */
  private seek(offset: number): void {
    const { left, right } = this;
    while (this.offset > offset) {
      this.offset -= left[left.length - 1].length;
      right.push(left.pop() as Piece);
    }
    while (this.offset < offset && right.length > 0) {
      const piece = right.pop() as Piece;
      const length = Math.min(piece.length, offset - this.offset);
      left.push(length < piece.length ? { ...piece, length } : piece);
      if (length < piece.length)
        right.push({ ...piece, start: piece.start + length, length: piece.length - length });
      this.offset += length;
    }
  }

  /** Takes out up to `count` characters, and gives their pieces. */
  remove(offset: number, count: number): Piece[] {
    this.seek(offset);
    const [kept, start] = [this.left.length, this.offset];
    this.seek(offset + count);
    this.offset = start;
    return this.left.splice(kept);
  }

  insert(offset: number, pieces: readonly Piece[]): void {
    this.seek(offset);
    for (const piece of pieces) {
      if (piece.length > 0) this.left.push(piece);
      this.offset += piece.length;
    }
  }

  /** Adds the characters of a table that is not used again. */
  append(other: PieceTable): void {
    if (this.left.length + this.right.length + other.left.length === 0) this.right = other.right;
    else this.insert(Infinity, other.pieces);
  }

  /** Takes out all from an offset on, as a table of its own. */
  split(offset: number): PieceTable {
    this.seek(offset);
    const rest = new PieceTable(this.right);
    this.right = [];
    return rest;
  }
}
