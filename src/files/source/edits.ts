/**
 * The changes between the saved texts of two versions. Each text is a rope of pieces, and versions share the pieces of
 * what they share. Those are passed by unread, and only the text between them is compared, word by word.
 *
 * For example, when `b` gets an attribute in `<r><a>…</a><b/></r>`, only the pieces of `r` and `b` are opened. `<r>`,
 * all of `a` and `</r>` are common, and `<b/>` is compared with `<b k="v"/>`. An HTML text is a single piece.
 */

import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import { unsliced } from '../../core/node/text.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { commonText } from '../../core/util/common-text.js';
import {
  append,
  type Hunk,
  heaviestIncreasingSubsequence,
  hunksOf,
  noPartners,
  type Partners,
  sharedEnds,
} from '../../core/util/sequences.js';
import { writeHtml } from '../../formats/html/serialize.js';
import { xmlPiece } from '../../formats/xml/write/piece-writer.js';
import { lengthOf, openPieces, type Piece, textOfPieces, textPiece } from '../../formats/xml/write/pieces.js';
import { countsLineEndsAsOne, isSavedAsHtml, type SourceOptions } from './options.js';

/** Replaces the characters from `from` up to `to` by `insert`. CodeMirror takes a list of these as `changes`. */
export interface SourceEdit {
  /** An index in the old text, in UTF-16 code units. Other edits of the list don't shift it. */
  readonly from: number;
  /** The index in the old text just after what is replaced. It equals `from` for an insertion. */
  readonly to: number;
  /** The new text, which is empty for a deletion. */
  readonly insert: string;
}

/** Whether an offset is inside a CRLF or a surrogate pair. */
const partsPairOrCrlf = (text: string, offset: number): boolean =>
  offset > 0 && /\r\n|[\uD800-\uDBFF][\uDC00-\uDFFF]/.test(text.slice(offset - 1, offset + 1));

function textEdits(before: string, after: string): SourceEdit[] {
  const edits: SourceEdit[] = [];
  let [oldEnd, newEnd] = [0, 0];
  const replaceUpTo = (from: number, to: number): void => {
    if (from > oldEnd || to > newEnd) edits.push({ from: oldEnd, to: from, insert: after.slice(newEnd, to) });
  };
  for (const { from, to, length } of commonText(before, after)) {
    const isInPair = (at: number): boolean =>
      partsPairOrCrlf(before, from + at) || partsPairOrCrlf(after, to + at);
    const [start, end] = [isInPair(0) ? 1 : 0, isInPair(length) ? length - 1 : length];
    if (start >= end) continue;
    replaceUpTo(from + start, to + start);
    [oldEnd, newEnd] = [from + end, to + end];
  }
  replaceUpTo(before.length, after.length);
  return edits;
}

/** Two texts as lists of pieces, in which each piece that only one of them has is opened. */
function openUnshared(before: Piece, after: Piece): Piece[][] {
  const [inBefore, inAfter] = [new Set<Piece>(), new Set<Piece>()];
  const byHeight: Piece[][] = [];
  const meet = (piece: Piece, side: Set<Piece>): void => {
    if (piece.height === 0 || side.has(piece)) return;
    side.add(piece);
    byHeight[piece.height] ??= [];
    byHeight[piece.height].push(piece);
  };
  const isUnshared = (piece: Piece): boolean => inBefore.has(piece) !== inAfter.has(piece);
  meet(before, inBefore);
  meet(after, inAfter);
  // The highest first: by a piece's turn all that could hold it are open, so it is known whether both texts have it.
  while (byHeight.length > 0)
    for (const piece of byHeight.pop()?.filter(isUnshared) ?? [])
      for (const part of piece.parts) meet(part, inBefore.has(piece) ? inBefore : inAfter);
  return [before, after].map((root) => openPieces([root], isUnshared));
}

/** To keep a shorter piece, such as an end tag, is not worth writing the words around it again. */
const SHORTEST_ANCHOR = 32;

const keyOf = (piece: Piece): Piece | string => (piece.height > 0 ? piece : piece.text);

/** Pairs a text that each list has once. The piece of a record may stand more often, if equally often in both. */
function pairPieces(before: readonly Piece[], after: readonly Piece[]): Partners {
  const [oldIndexes, newIndexes] = [before, after].map((pieces) => {
    const indexes = new Map<Piece | string, number[]>();
    for (const [index, piece] of pieces.entries())
      if (piece.length >= SHORTEST_ANCHOR) append(indexes, keyOf(piece), index);
    return indexes;
  });
  const partners = noPartners(after.length);
  for (const [key, indexes] of newIndexes) {
    const old = oldIndexes.get(key);
    if (old?.length !== indexes.length || (typeof key === 'string' && old.length > 1)) continue;
    for (const [nth, index] of indexes.entries()) partners[index] = old[nth];
  }
  return partners;
}

/** What is left between the pieces that two lists have in common. As in patience diff, but the most text is kept. */
function changedHunks(before: readonly Piece[], after: readonly Piece[]): Hunk[] {
  const partners = pairPieces(before, after);
  const anchors = noPartners(after.length);
  for (const index of heaviestIncreasingSubsequence(partners, (at) => after[at].length))
    anchors[index] = partners[index];
  return hunksOf(anchors, before.length).flatMap(({ from, fromEnd, to, toEnd }) => {
    const [start, end] = sharedEnds(
      before.slice(from, fromEnd).map(keyOf),
      after.slice(to, toEnd).map(keyOf),
    );
    const hunk = { from: from + start, fromEnd: fromEnd - end, to: to + start, toEnd: toEnd - end };
    return hunk.from < hunk.fromEnd || hunk.to < hunk.toEnd ? [hunk] : [];
  });
}

/**
 * The small changes that turn the saved text of `before` into that of `after`. They are in order and don't overlap,
 * and all offsets are in the old text.
 *
 * @example view.dispatch({ changes: sourceEdits(before, after, { lineEnds: 'one' }) });
 */
export function sourceEdits(before: TreeNode, after: TreeNode, options?: SourceOptions): List<SourceEdit> {
  const isCrlfOne = countsLineEndsAsOne(options);
  const [oldRoot, newRoot] = [own(before, 'the old tree'), own(after, 'the new tree')].map((root) =>
    isSavedAsHtml(root, options) ? textPiece('child', writeHtml(root, options)) : xmlPiece(root, options),
  );
  const opened = openUnshared(oldRoot, newRoot);
  // Most edits are in one place, and leave next to nothing between the common ends.
  const [start, end] = sharedEnds(opened[0].map(keyOf), opened[1].map(keyOf));
  const [oldPieces, newPieces] = opened.map((pieces) => pieces.slice(start, pieces.length - end));
  const textOf = (pieces: readonly Piece[]): string =>
    isCrlfOne ? textOfPieces(pieces).replace(/\r\n?/g, '\n') : textOfPieces(pieces);
  const edits: SourceEdit[] = [];
  let offset = opened[0].slice(0, start).reduce((sum, piece) => sum + lengthOf(piece, isCrlfOne), 0);
  let passed = 0;
  for (const hunk of changedHunks(oldPieces, newPieces)) {
    while (passed < hunk.from) offset += lengthOf(oldPieces[passed++], isCrlfOne);
    const [removed, added] = [oldPieces.slice(hunk.from, hunk.fromEnd), newPieces.slice(hunk.to, hunk.toEnd)];
    for (const { from, to, insert } of textEdits(textOf(removed), textOf(added)))
      edits.push(Object.freeze({ from: offset + from, to: offset + to, insert: unsliced(insert) }));
  }
  return list(edits);
}
