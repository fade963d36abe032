/** Positions in XML: a descent through the pieces of the text, which sums those that it passes by. */

import { childrenOf } from '../../core/node/records.js';
import type { ElementNode, PathStep, TreeNode } from '../../core/node/types.js';
import { indexOfStep } from '../../core/tree/cursor.js';
import type { SourcePosition } from '../../formats/shared/source-position.js';
import { xmlPiece } from '../../formats/xml/write/piece-writer.js';
import { type Extent, extend, lengthOf, noExtent, type Piece } from '../../formats/xml/write/pieces.js';
import { countsLineEndsAsOne, type SourceOptions } from './options.js';

/** A piece, and the extent of all text before it. */
interface Placed {
  readonly piece: Piece;
  readonly start: Extent;
}

/** A part of a node, and how many of the node's children and attributes come before it. */
interface Part extends Placed {
  readonly children: number;
  readonly attributes: number;
}

/** The part of a node that has the unit with an index, where `count` says how many units a piece has. */
function partAt(node: Placed, index: number, count: (piece: Piece) => number): Part | null {
  const start = { ...node.start };
  let [left, children, attributes] = [index, 0, 0];
  for (let { parts } = node.piece, at = 0; at < parts.length; ) {
    const piece = parts[at++];
    if (left >= count(piece)) {
      left -= count(piece);
      children += piece.children;
      attributes += piece.attributes;
      extend(start, piece);
    } else if (piece.role === 'group') [parts, at] = [piece.parts, 0];
    else return { piece, start, children, attributes };
  }
  return null;
}

const childAt = (node: Placed, index: number): Part | null => partAt(node, index, ({ children }) => children);

function attributeAt(node: Placed, index: number): Part | null {
  const part = partAt(node, index, ({ attributes }) => attributes);
  return part?.piece.length ? part : null;
}

/** The first and last of the pieces that a path leads to. They differ for a template's content, which has none of its own. */
function piecesAt(root: Piece, path: readonly PathStep[]): [first: Placed, last: Placed] {
  let node: Placed = { piece: root, start: noExtent() };
  for (const step of path) {
    if (step === 'content') continue;
    const inner = (typeof step === 'number' ? childAt : attributeAt)(node, indexOfStep(step));
    if (!inner) return [node, node];
    node = inner;
  }
  if (path.at(-1) !== 'content') return [node, node];
  const count = node.piece.parts.reduce((sum, { children }) => sum + children, 0);
  return count === 0 ? [node, node] : [childAt(node, 0) as Part, childAt(node, count - 1) as Part];
}

function startsWithBom(root: Piece): boolean {
  let piece: Piece | undefined = root;
  while (piece?.text === '') piece = piece.parts.find(({ length }) => length > 0);
  return piece?.text[0] === '\uFEFF';
}

export function locateInXml(
  root: TreeNode,
  path: readonly PathStep[],
  options: SourceOptions | undefined,
): SourcePosition[] {
  const whole = xmlPiece(root, options);
  const [first, last] = piecesAt(whole, path);
  const end = { ...last.start };
  extend(end, last.piece);
  return [first.start, end].map((extent) => ({
    offset: lengthOf(extent, countsLineEndsAsOne(options)),
    line: extent.lineEnds + 1,
    // A byte-order mark takes no column.
    column:
      extent.lineEnds === 0 && extent.length > 0 && startsWithBom(whole)
        ? extent.columns
        : extent.columns + 1,
  }));
}

export function pathInXml(
  root: TreeNode,
  offset: number,
  options: SourceOptions | undefined,
): PathStep[] | null {
  const isCrlfOne = countsLineEndsAsOne(options);
  const length = (extent: Extent): number => lengthOf(extent, isCrlfOne);
  let placed: Placed = { piece: xmlPiece(root, options), start: noExtent() };
  if (offset < 0 || offset >= length(placed.piece)) return null;
  const path: PathStep[] = [];
  for (let node = root; ; ) {
    const part = partAt(placed, offset - length(placed.start), length);
    if (part?.piece.role === 'attribute') return [...path, `@${part.attributes}`];
    if (part?.piece.role !== 'child') return path;
    const { content } = node as ElementNode;
    if (content) path.push('content');
    path.push(part.children);
    [node, placed] = [childrenOf(content ?? node)[part.children], part];
  }
}
