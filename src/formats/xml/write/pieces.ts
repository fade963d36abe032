/**
 * A saved text as a rope whose shape follows the tree. A piece knows its size and not its place, so versions share
 * pieces as they share records, and a place is the sum of the pieces before it.
 *
 * Invariants:
 * - No CRLF or surrogate pair lies across two pieces, so that sizes add up.
 * - A piece has at most `MOST_PARTS` parts. More are put in groups, so that a descent is short in a wide element too.
 *
 * For example, `<a k="v">hi</a>` is a child with the parts `<a `, the attribute `k="v"`, `>`, the child `hi` and `</a>`.
 */

import { EMPTY } from '../../../core/node/records.js';

/** The size of a text, in all the ways that positions count. */
export interface Extent {
  length: number;
  crlfs: number;
  lineEnds: number;
  /** The whole characters after the last line end. */
  columns: number;
}

/** What a piece is to the node around it. A group only bundles parts of that node. */
export type Role = 'child' | 'attribute' | 'markup' | 'group';

export interface Piece extends Readonly<Extent> {
  readonly role: Role;
  /** A piece has either a text or parts. */
  readonly text: string;
  readonly parts: readonly Piece[];
  /** More than that of any part. */
  readonly height: number;
  /** How many children and attributes of the node around it this piece stands for. */
  readonly children: number;
  readonly attributes: number;
}

export const MOST_PARTS = 64;

export const noExtent = (): Extent => ({ length: 0, crlfs: 0, lineEnds: 0, columns: 0 });

/** Adds to an extent that of the text which follows. */
export function extend(extent: Extent, next: Readonly<Extent>): void {
  extent.length += next.length;
  extent.crlfs += next.crlfs;
  extent.lineEnds += next.lineEnds;
  extent.columns = next.lineEnds > 0 ? next.columns : extent.columns + next.columns;
}

/** The length of a text, in which a CRLF may count as one character. */
export const lengthOf = ({ length, crlfs }: Readonly<Extent>, isCrlfOne: boolean): number =>
  isCrlfOne ? length - crlfs : length;

function makePiece(role: Role, text: string, parts: readonly Piece[], extent: Extent): Piece {
  let height = 0;
  let children = role === 'child' ? 1 : 0;
  let attributes = role === 'attribute' ? 1 : 0;
  for (const part of parts) {
    extend(extent, part);
    height = Math.max(height, part.height + 1);
    if (role !== 'group') continue;
    children += part.children;
    attributes += part.attributes;
  }
  const { length, crlfs, lineEnds, columns } = extent;
  return { role, text, parts, height, children, attributes, length, crlfs, lineEnds, columns };
}

export function textPiece(role: Role, text: string): Piece {
  const extent = { length: text.length, crlfs: 0, lineEnds: 0, columns: 0 };
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x0a && i > 0 && text.charCodeAt(i - 1) === 0x0d) extent.crlfs++;
    else if (code === 0x0a || code === 0x0d) {
      extent.lineEnds++;
      extent.columns = 0;
    } else if ((code & 0xfc00) !== 0xdc00) extent.columns++;
  }
  return makePiece(role, text, EMPTY, extent);
}

export function joinedPiece(role: Role, parts: readonly Piece[]): Piece {
  if (parts.length <= MOST_PARTS) return makePiece(role, '', parts, noExtent());
  const groups: Piece[] = [];
  for (let at = 0; at < parts.length; at += MOST_PARTS)
    groups.push(joinedPiece('group', parts.slice(at, at + MOST_PARTS)));
  return joinedPiece(role, groups);
}

/** Some pieces in order, with each that `opens` replaced by its parts, at any depth. */
export function openPieces(pieces: readonly Piece[], opens: (piece: Piece) => boolean): Piece[] {
  const result: Piece[] = [];
  for (const stack = pieces.toReversed(); stack.length > 0; ) {
    const piece = stack.pop() as Piece;
    if (piece.parts.length === 0 || !opens(piece)) result.push(piece);
    else for (let i = piece.parts.length - 1; i >= 0; i--) stack.push(piece.parts[i]);
  }
  return result;
}

export const textOfPieces = (pieces: readonly Piece[]): string =>
  openPieces(pieces, () => true)
    .map(({ text }) => text)
    .join('');
