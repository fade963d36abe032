/** Writes what became of the elements in a change as marks: joined, unwrapped, removed, or given other fields. */

import type { Fate, Kept } from '../../changes/boundaries/types.js';
import type { MatchNode } from '../../changes/diff/match-node.js';
import { EMPTY } from '../../core/node/records.js';
import type { TreeNode } from '../../core/node/types.js';
import { actsAsId, idsOf, withoutIds } from '../../core/tree/read.js';
import { append } from '../../core/util/sequences.js';
import { preorder } from '../../core/util/walk.js';
import { delimiterFault } from '../../formats/xml/characters.js';
import type { OwnFields } from './fields.js';
import { attributeField, fieldChanges, fieldMarks, fieldsAsWritten, hasSameOwnFields } from './fields.js';
import type { Payload } from './format.js';
import type { Cut } from './gap-writer.js';
import type { ItemWriter } from './item-writer.js';
import type { Extent } from './mark-format.js';
import { extentMark, fieldMark, JOIN, joinMark, KEEP, removalMarks, UNWRAP } from './mark-format.js';
import { Piece, type View } from './pieces.js';
import type { TreeReader } from './reader.js';
import { spanOf } from './restorations.js';

/** A piece, or what a split leaves of it. A new wrapper has no piece yet. */
interface PieceExtent {
  readonly piece: Piece | null;
  readonly extent: Extent;
}

/** As much of an old element as lies between two of the change's splits, or a wrapper. */
interface Part {
  readonly fate: Fate;
  /** The split that it begins at: a new cut, or a piece that is no longer joined. */
  readonly start: Cut | Piece | null;
  readonly extents: PieceExtent[];
}

const extentOf = ({ container, from, to }: Piece): Extent => ({ element: container.id, from, to });

/** Hears of the parts of elements in document order, and then writes all their marks at once. */
export class MarkWriter {
  private readonly oldParts = new Map<View, Part[]>();
  private readonly newParts = new Map<MatchNode, Part[]>();
  /** The nodes in the start tokens of the new wrappers. */
  private readonly wrappers = new Map<Part, TreeNode>();
  private readonly marks: Payload[] = [];
  private readonly removed: Extent[] = [];

  constructor(
    private readonly reader: TreeReader,
    private readonly writer: ItemWriter,
  ) {}

  /** An old element begins, or goes on after a split. */
  addPart(view: View, fate: Fate, start: Part['start'] = null): void {
    const part = { fate, start, extents: [] };
    append(this.oldParts, view, part);
    if (typeof fate === 'object') append(this.newParts, fate.after, part);
  }

  /** A new element begins that holds old content. Gives the node for its start token. Only a first part has an ID. */
  addWrapper(fate: Kept, extent: Extent): TreeNode {
    const part = { fate, start: null, extents: [{ piece: null, extent }] };
    const node =
      fate.isJoined || this.newParts.has(fate.after) ? withoutIds(fate.after.node) : fate.after.node;
    append(this.newParts, fate.after, part);
    this.wrappers.set(part, node);
    return node;
  }

  /** Removes a node with all that is in it. */
  remove(top: View): void {
    for (const { runs, pieces } of preorder([top], ({ content, children }) =>
      content ? [content, ...children] : children,
    )) {
      for (const run of runs) this.writer.delete(spanOf(run));
      for (const piece of pieces) this.markRemoved({ piece, extent: extentOf(piece) });
    }
  }

  private markRemoved({ piece, extent }: PieceExtent): void {
    this.removed.push(extent);
    for (const mark of (piece as Piece).marks) if (mark.kind === KEEP) this.writer.deleteMark(mark);
  }

  write(): void {
    for (const [view, parts] of this.oldParts) this.settle(view, parts);
    const sources = this.idsPassedOn();
    for (const [{ node }, parts] of this.newParts) {
      for (let i = 1; i < parts.length; i++)
        this.marks.push(
          joinMark((parts[i - 1].extents.at(-1) as PieceExtent).extent, parts[i].extents[0].extent),
        );
      this.setFields(parts[0], node, sources);
    }
    this.writer.mark([...this.marks, ...removalMarks(this.removed)]);
  }

  /** Deals the pieces of an old element out to its parts, and marks those that are no node any more. */
  private settle({ pieces }: View, parts: readonly Part[]): void {
    let index = 0;
    const startsIn = (piece: Piece, { start }: Part): boolean =>
      (start instanceof Piece ? start : start?.piece) === piece;
    for (const piece of pieces) {
      let extent = extentOf(piece);
      for (; index + 1 < parts.length && startsIn(piece, parts[index + 1]); index++) {
        const start = parts[index + 1].start as Cut | Piece;
        if (start instanceof Piece) {
          for (const mark of piece.marks) if (mark.kind === JOIN) this.writer.deleteMark(mark);
        } else {
          const ended = { ...extent, to: start.to };
          extent = { ...extent, from: start.from };
          parts[index].extents.push({ piece, extent: ended });
          this.writer.effects.countermarks.push(joinMark(ended, extent));
        }
      }
      parts[index].extents.push({ piece, extent });
    }
    for (const { fate, extents } of parts) {
      for (const one of extents) {
        if (fate === 'removed') this.markRemoved(one);
        else if (fate === 'unwrapped') this.marks.push(extentMark(UNWRAP, one.extent));
        else if (this.reader.fields.isRemoved(one.piece as Piece))
          this.marks.push(extentMark(KEEP, one.extent));
      }
    }
  }

  /** For each ID of an old element that just one of the new ones has, the old element. */
  private idsPassedOn(): Map<string, unknown> {
    const sources = new Map<string, unknown>();
    for (const { record, pieces } of this.oldParts.keys())
      for (const { value } of idsOf(record)) sources.set(value, pieces[0].container.id);
    const seen = new Set<string>();
    for (const { node } of this.newParts.keys())
      for (const { value } of idsOf(node)) if (seen.size === seen.add(value).size) sources.delete(value);
    return sources;
  }

  /** The own fields that a part has without any new mark, or `null` if they are surely those of `goal`. */
  private fieldsOf(part: Part, goal: TreeNode): OwnFields | null {
    const [{ piece, extent }] = part.extents;
    if (!piece)
      return this.wrappers.get(part) === goal ? null : fieldsAsWritten(this.wrappers.get(part) as TreeNode);
    const { pieces, record } = piece.view as View;
    const isNewHalf = extent.from !== piece.from;
    if (!isNewHalf && pieces[0] === piece && hasSameOwnFields(record, goal) && !delimiterFault(goal))
      return null;
    const fields = this.reader.fields.fieldsOf(piece);
    return isNewHalf
      ? { ...fields, attributes: fields.attributes.filter(([, attribute]) => !actsAsId(attribute)) }
      : fields;
  }

  /** A node has the fields of its first piece. */
  private setFields(part: Part, goal: TreeNode, sources: ReadonlyMap<string, unknown>): void {
    const fields = this.fieldsOf(part, goal);
    const [{ piece, extent }] = part.extents;
    for (const change of fields ? fieldChanges(fields, goal) : EMPTY) {
      const id = idsOf(goal).find((attribute) => attributeField(attribute) === change[0])?.value;
      const earlier = piece ? fieldMarks(piece, change[0]) : EMPTY;
      const rivals = id === undefined ? earlier : [...earlier, ...this.reader.marks.claimsTo(id)];
      const version = rivals.reduce((most, mark) => Math.max(most, mark.version), 0) + 1;
      this.marks.push(
        fieldMark(
          extent,
          version,
          change,
          id !== undefined && sources.has(id) ? [id, sources.get(id)] : undefined,
        ),
      );
      // So an attribute that is set a thousand times, as by dragging, leaves one mark.
      for (const mark of earlier)
        if (this.writer.wrote(mark) && !mark.claim && mark.from === extent.from && mark.to === extent.to)
          this.writer.deleteMark(mark);
    }
  }
}
