import type { DataNode } from '../../core/node/types.js';
import { partitionPoint } from '../../core/util/sequences.js';
import type { Working } from '../../core/working/working.js';

/**
 * Which characters a text is made of, so that one can be found again in another version.
 *
 * Every character belongs to a source: a text that was there from the start, or one insertion. A text is a list of
 * pieces of sources. A deleted piece stays in it with no width, and so does a mark of where each Text node began.
 */

export interface Source {
  /** Whether only the change that is rebased over knows of it. */
  readonly isTheirs: boolean;
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export interface Piece extends Span {
  end: number;
  isLive: boolean;
  holder: Working;
}

export const widthOf = ({ isLive, start, end }: Piece): number => (isLive ? end - start : 0);

export class Weave {
  private readonly texts = new Map<Working, Piece[]>();
  /** In the order of their starts. */
  private readonly sources = new Map<Source, Piece[]>();

  /** `sourceOf` gives the source of a text that was never touched. Its offset 0 marks the start of the node. */
  constructor(private readonly sourceOf: (text: Working) => Source) {}

  piecesOf(text: Working): Piece[] {
    let pieces = this.texts.get(text);
    if (pieces) return pieces;
    const source = this.sourceOf(text);
    const { length } = (text.record as DataNode).data;
    pieces = [this.create(text, source, 0, 1, false)];
    if (length > 0) pieces.push(this.create(text, source, 1, 1 + length, true));
    this.texts.set(text, pieces);
    return pieces;
  }

  private create(holder: Working, source: Source, start: number, end: number, isLive: boolean): Piece {
    const piece = { source, start, end, isLive, holder };
    const all = this.sources.get(source) ?? [];
    this.sources.set(source, all);
    all.splice(
      partitionPoint(all, (other) => other.start < start),
      0,
      piece,
    );
    return piece;
  }

  indexOf(piece: Piece): number {
    return this.piecesOf(piece.holder).indexOf(piece);
  }

  /** The offset in a text at which the piece with an index begins. */
  offsetOf(text: Working, index: number): number {
    const pieces = this.piecesOf(text);
    let offset = 0;
    for (let i = 0; i < index; i++) offset += widthOf(pieces[i]);
    return offset;
  }

  private cut(piece: Piece, at: number): void {
    if (at <= piece.start || at >= piece.end) return;
    const rest = this.create(piece.holder, piece.source, at, piece.end, piece.isLive);
    this.piecesOf(piece.holder).splice(this.indexOf(piece) + 1, 0, rest);
    piece.end = at;
  }

  /** The index of the piece that follows the character before an offset, or at 0 the start of the node. */
  indexAt(text: Working, offset: number): number {
    const pieces = this.piecesOf(text);
    let index = 0;
    for (let left = offset; left > 0; left -= widthOf(pieces[index++])) {
      if (widthOf(pieces[index]) > left) this.cut(pieces[index], pieces[index].start + left);
    }
    return Math.max(1, index);
  }

  /** The pieces here that a span from the other version has become, in its order. */
  find({ source, start, end }: Span): Piece[] {
    const all = this.sources.get(source) ?? [];
    const firstFrom = (offset: number): number => partitionPoint(all, (piece) => piece.end <= offset);
    for (const offset of [start, end])
      if (firstFrom(offset) < all.length) this.cut(all[firstFrom(offset)], offset);
    return all.slice(firstFrom(start), firstFrom(end));
  }

  /** Puts a source in at an index. One of no length marks the start of a node. */
  add(text: Working, index: number, source: Source, length: number): void {
    this.piecesOf(text).splice(index, 0, this.create(text, source, 0, length || 1, length > 0));
  }

  /** Starts a text that is made of just one source. */
  begin(text: Working): void {
    this.texts.set(text, []);
    this.add(text, 0, { isTheirs: false }, 0);
  }

  /** Hands the pieces of a text from an index on to the end of another. */
  handOver(from: Working, index: number, to: Working): void {
    const pieces = this.texts.get(to) ?? [];
    this.texts.set(to, pieces);
    for (const piece of this.piecesOf(from).splice(index)) pieces.push(Object.assign(piece, { holder: to }));
  }
}
