/**
 * The text in ranges, as a reader sees it. A *piece* is the part of one Text node or CDATA section that a range covers.
 * Indentation and the content of scripts and styles are in no piece. Ask before the tree is changed.
 */

import { expectArray } from '../../core/node/arguments.js';
import { describeNode, describePath, fail } from '../../core/node/errors.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank, isTextual, textIn } from '../../core/node/text.js';
import type { ElementNode } from '../../core/node/types.js';
import { preservesSpace } from '../../core/tree/indentation.js';
import { undraft } from '../../core/util/immer.js';
import { append, getOrCreate, groupAdjacent } from '../../core/util/sequences.js';
import { ancestry } from '../../core/util/walk.js';
import type { Working } from '../../core/working/working.js';
import type { PointRange } from '../operations/points.js';
import { comparePlaces, type KnownPaths, lengthOf, type Place, placesOf } from './places.js';
import { isBlock, isFiller, isHidden, isHtml, isRow, isVoid } from './vocabulary.js';

/** A range of text, such as `findText` gives. */
export interface TextRange extends PointRange {
  /** What lies between its ends but doesn't belong to it, because the option `skip` left it out. Mostly absent. */
  readonly skipped?: readonly PointRange[];
}

/** Some characters of a text. A void HTML element, such as an image, and an entity reference are one piece, from 0 to 1. */
export interface Piece {
  readonly node: Working;
  readonly from: number;
  readonly to: number;
}

/** A range that was checked and found in a working tree. */
export interface Span {
  readonly range: TextRange;
  readonly start: Place;
  readonly end: Place;
  readonly pieces: readonly Piece[];
}

/** A property that a node has from its parent's and its own record. Each node is asked once. */
export function inherited<T>(above: T, derive: (node: Working, above: T) => T): (node: Working | null) => T {
  const known = new Map<Working, T>();
  return (node) => {
    if (node && known.has(node)) return known.get(node) as T;
    const missing: Working[] = [];
    let at = node;
    for (; at && !known.has(at); at = at.parent) missing.push(at);
    let value = at ? (known.get(at) as T) : above;
    for (let next = missing.pop(); next; next = missing.pop()) {
      value = derive(next, value);
      known.set(next, value);
    }
    return value;
  };
}

/** The indexes of the blank children that stand beside a block, or in a table's row. */
function indentationIn(parent: Working): Set<number> {
  const children = childrenOf(parent.record);
  const isInGap = (index: number): boolean => {
    const child = children[index];
    return isTextual(child) ? isBlank(child) : 'data' in child || isHidden(child);
  };
  const isBlockAt = (index: number): boolean => {
    const child = parent.children.at(index);
    return child !== null && isBlock(child);
  };
  const isStructure =
    isRow(parent.record) ||
    (isHtml(parent.record) &&
      /^(?:head|table|t(?:head|body|foot)|colgroup|[oud]l)$/.test((parent.record as ElementNode).localName));
  const gaps = groupAdjacent(
    [...children.keys()].filter(isInGap),
    (previous, index) => index === previous + 1,
  );
  return new Set(
    gaps.filter((gap) => isStructure || isBlockAt(gap[0] - 1) || isBlockAt(gap[0] + gap.length)).flat(),
  );
}

/** Reads an unchanged working tree, and remembers what it has learned of each parent. */
export class TextReader {
  private readonly indentation = new Map<Working, Set<number>>();

  /** Whether the white space in a node is shown as it is written. */
  readonly isPreformatted = inherited(false, (node, above) => above || preservesSpace(node.record));

  /** Whether a node is in HTML that shows each run of white space as one space. */
  readonly isCollapsed = inherited(
    false,
    (node, above) => (above || isHtml(node.record)) && !this.isPreformatted(node),
  );

  /** Whether a text is white space between blocks, list items or cells. */
  isBetweenBlocks(text: Working): boolean {
    const { parent } = text;
    if (!parent || !isBlank(text.record) || this.isPreformatted(parent)) return false;
    return getOrCreate(this.indentation, parent, () => indentationIn(parent)).has(text.index);
  }

  /** Whether a text is empty, or only lays out the source. */
  isLayout(text: Working): boolean {
    return (text.parent !== null && isFiller(text.record, text.parent.record)) || this.isBetweenBlocks(text);
  }

  /** The pieces between two places, also those inside entity references. */
  private piecesBetween(start: Place, end: Place): Piece[] {
    let { node, offset } = start;
    if (node === end.node && isTextual(node.record)) {
      return offset < end.offset && !this.isLayout(node) ? [{ node, from: offset, to: end.offset }] : [];
    }
    const pieces: Piece[] = [];
    for (;;) {
      const to = node === end.node ? end.offset : lengthOf(node);
      if (isTextual(node.record) && offset < to && !this.isLayout(node))
        pieces.push({ node, from: offset, to });
      if (!('data' in node.record) && offset < to) {
        const child = node.children.at(offset) as Working;
        if (isHidden(child.record) && !ancestry(end.node).includes(child)) {
          offset++;
          continue;
        }
        if (isVoid(child.record) && !isBlock(child)) pieces.push({ node: child, from: 0, to: 1 });
        [node, offset] = [child, 0];
      } else if (node === end.node || !node.isChild) {
        return pieces;
      } else {
        [node, offset] = [node.parent as Working, node.index + 1];
      }
    }
  }

  /** All the pieces in a node. */
  piecesIn(node: Working): Piece[] {
    return withWholeReferences(
      this,
      this.piecesBetween({ node, offset: 0 }, { node, offset: lengthOf(node) }),
    );
  }

  /** Checks ranges, and gives them in document order. */
  spansOf(root: Working, ranges: readonly TextRange[]): Span[] {
    const known: KnownPaths = new Map();
    const spans = (expectArray(undraft(ranges), 'the ranges') as readonly TextRange[]).map((range): Span => {
      const [start, end] = placesOf(root, range, known);
      let pieces = this.piecesBetween(start, end);
      if (range.skipped !== undefined) {
        const skipped = expectArray(range.skipped, 'skipped') as readonly PointRange[];
        const inside = skipped.flatMap((part) => this.piecesBetween(...placesOf(root, part)));
        const leftOut = new Set(inside.map(({ node }) => node));
        pieces = pieces.filter(({ node }) => !leftOut.has(node));
      }
      return { range, start, end, pieces: withWholeReferences(this, pieces) };
    });
    return spans.sort((a, b) => comparePlaces(a.start, b.start) || comparePlaces(a.end, b.end));
  }

  /** How many code units a reader sees in a node. */
  lengthIn(node: Working): number {
    return totalLength(this.piecesBetween({ node, offset: 0 }, { node, offset: lengthOf(node) }));
  }

  /** The text of some pieces, with HTML's white space as it is shown. */
  textOf(pieces: readonly Piece[]): string {
    const isCollapsed = ({ node }: Piece): boolean => this.isCollapsed(node.parent);
    return groupAdjacent(pieces, (a, b) => isCollapsed(a) === isCollapsed(b))
      .map((group) => {
        const texts = group.map(({ node: { record }, from, to }) =>
          isTextual(record) ? record.data.slice(from, to) : textIn([record]),
        );
        return isCollapsed(group[0]) ? texts.join('').replace(/[ \t\n\f\r]+/g, ' ') : texts.join('');
      })
      .join('');
  }
}

export const totalLength = (pieces: readonly Piece[]): number =>
  pieces.reduce((sum, { from, to }) => sum + to - from, 0);

/** An entity's text is read-only, so the pieces in a reference become one for all of it. A part of it is refused. */
function withWholeReferences(reader: TextReader, pieces: Piece[]): Piece[] {
  if (!pieces.some(({ node }) => node.isLocked)) return pieces;
  const byNode = new Map<Working, Piece[]>();
  for (const piece of pieces) {
    let { node } = piece;
    while (node.isLocked) node = node.parent as Working;
    append(byNode, node, piece);
  }
  return [...byNode].map(([node, parts]) => {
    if (node === parts[0].node) return parts[0];
    if (node.isChild && totalLength(parts) === reader.lengthIn(node)) return { node, from: 0, to: 1 };
    return failReadOnly(node, 'a part of');
  });
}

export function failReadOnly(reference: Working, part: string): never {
  return fail(
    'NoModificationAllowedError',
    `Can't change ${part} ${describeNode(reference.record)} at ${describePath(reference.path)}: an entity is ` +
      'read-only. Leave that range out, or first call normalizeDocument with { entities: false }',
  );
}

/** The pieces of each range, where ranges that overlap count as one. */
export function disjointPieces(spans: readonly Span[]): (readonly Piece[])[] {
  const isApart = ({ start }: Span, index: number): boolean =>
    index === 0 || comparePlaces(spans[index - 1].end, start) <= 0;
  if (spans.every(isApart)) return spans.map(({ pieces }) => pieces);
  const groups: Piece[][] = [];
  /** For each node, its last piece so far and the group that has it. */
  const last = new Map<Working, { group: Piece[]; index: number }>();
  for (const { pieces } of spans) {
    let group: Piece[] | null = null;
    for (const piece of pieces) {
      const known = last.get(piece.node);
      const before = known?.group[known.index];
      if (known && before && piece.from < before.to) {
        known.group[known.index] = { ...before, to: Math.max(before.to, piece.to) };
        ({ group } = known);
        continue;
      }
      if (!group) {
        group = [];
        groups.push(group);
      }
      last.set(piece.node, { group, index: group.push(piece) - 1 });
    }
  }
  return groups;
}
