/**
 * Writes a change of the tree into the Y.Doc, as `recognize` tells it.
 *
 *   Split    A pause and a resume      Join     A mark on the second piece
 *   Wrap     A start and an end        Unwrap   A mark on the piece
 *   Move     A range and a slot        Remove   A mark on each element, and its characters are deleted
 *
 * All places are those of the views from before the change, so nothing is read again until all of it is written.
 */

import type { BoundaryChange, Enclosure, Fate, Token } from '../../changes/boundaries/types.js';
import type { Segment } from '../../changes/diff/match-node.js';
import { expandedChildren, type MatchNode } from '../../changes/diff/match-node.js';
import { hasOwnChildren } from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { EMPTY } from '../../core/node/records.js';
import type { DataNode } from '../../core/node/types.js';
import { getOrCreate, partitionPoint } from '../../core/util/sequences.js';
import { enterAndLeave } from '../../core/util/walk.js';
import type { Payload } from './format.js';
import {
  CLOSE,
  RANGE_END,
  RANGE_START,
  SLOT,
  SPELLING,
  startToken,
  textToken,
  writeCharacters,
} from './format.js';
import type { Position, Writing } from './gap-writer.js';
import { GapWriter } from './gap-writer.js';
import type { Rank } from './item-writer.js';
import { ENDS, type ItemWriter, NODES, RANGE_ENDS, RANGE_STARTS, STARTS, TYPING } from './item-writer.js';
import { beginsText } from './listing.js';
import { extentMark, REMOVE, UNWRAP } from './mark-format.js';
import { MarkWriter } from './mark-writer.js';
import { type Boundary, type Piece, View } from './pieces.js';
import {
  afterNode,
  afterRun,
  beforeNode,
  firstPieceOf,
  liesInOnePlace,
  ownerOf,
  piecesAround,
  startOfData,
} from './places.js';
import type { TreeReader } from './reader.js';
import { isToken, spanOf } from './restorations.js';
import { writeSpelling } from './spelling-writer.js';
import { TextIndex } from './text-index.js';

/** A wrapper or range that has begun. It is written again in each piece of its parent that it reaches into. */
interface OpenEnclosure {
  readonly parent: View;
  readonly firstPiece: Piece;
  readonly rangeId: string | null;
  /** That of its first part. */
  readonly id: string;
}

/** The rank of all that goes into one gap, which stays together. */
function rankOf(tokens: readonly Token[]): Rank {
  const own = tokens.filter((token) => !('before' in token && 'data' in token.before.node));
  const first = own.find(({ type }) => type !== 'node' && type !== 'slot');
  if (own[0]?.type === 'text') return TYPING;
  if (first?.type === 'end') return ENDS;
  const isClosedHere =
    first?.type === 'start' &&
    own.some((token) => token.type === 'end' && token.enclosure === first.enclosure);
  return own[0]?.type === 'start' && !isClosedHere ? STARTS : NODES;
}

/**
 * A moved node that lies in one place gets its range right around it. So the range takes along nothing that is hidden
 * beside the node and may come back. Any other range is written as a wrapper is. This gives the move of such a token.
 */
const tightMove = (
  token: Token | undefined,
  type: 'start' | 'end',
  node: View | undefined,
): Enclosure['move'] =>
  token?.type === type && node && token.enclosure.move && liesInOnePlace(node) ? token.enclosure.move : null;

/** The token for the new Text node or CDATA section that begins at an offset of an old one, if one does. */
function textTokenAt(segments: readonly Segment[], offset: number): Payload | null {
  const segment = segments[partitionPoint(segments, ({ from }) => from < offset)];
  return segment?.from === offset && segment.after.segments?.[0] === segment
    ? textToken(segment.after.node)
    : null;
}

/** Writes one change. It goes through the old tree in document order. */
export class ChangeWriter {
  private readonly views = new Map<MatchNode, View>();
  private readonly enclosures = new Map<Enclosure, OpenEnclosure>();
  /** The enclosures whose end has been seen in the gap of their start. */
  private readonly inOneGap = new Set<Enclosure>();
  private readonly rangeIds = new Map<MatchNode | Segment, string>();
  /** Where a node ends now, if something was written at its end. */
  private readonly ends = new Map<View, Position>();
  private readonly marks: MarkWriter;
  private readonly writing: Writing;

  constructor(
    private readonly reader: TreeReader,
    private readonly writer: ItemWriter,
    private readonly change: BoundaryChange,
  ) {
    this.writing = { reader, writer, restSlots: new Map() };
    this.marks = new MarkWriter(reader, writer);
  }

  write(root: MatchNode): void {
    this.views.set(root, this.reader.root as View);
    enterAndLeave(
      [root],
      (place) => this.enter(place),
      (place) => {
        if (place.parent && place.index >= 0) this.writeGapIn(place.parent, place.index + 1);
      },
    );
    this.marks.write();
  }

  private viewOf(place: MatchNode): View {
    return getOrCreate(
      this.views,
      place,
      () => this.viewOf(place.parent as MatchNode).partAt(place.index) as View,
    );
  }

  private enter(place: MatchNode): readonly MatchNode[] {
    const view = this.viewOf(place);
    const isInChange = this.change.has(place) || place.holdsMatched;
    if (!isInChange && !place.partner) this.marks.remove(view);
    if (!isInChange) return EMPTY;
    const fate = this.change.get(place)?.fate ?? (place.partner ? null : 'removed');
    if (fate && view.pieces.length > 0) this.marks.addPart(view, fate);
    if ('data' in view.record) this.writeData(place, view);
    else if (fate && view.pieces.length === 0) this.replaceWhole(view, fate);
    if (!hasOwnChildren(view.record)) return EMPTY;
    if (!place.partner) place.expandAll();
    if (!place.partner && view.content) place.expandContent();
    for (const offset of new Set([0, place.start])) this.writeGapIn(place, offset);
    return expandedChildren(place);
  }

  private replaceWhole(view: View, fate: Fate): void {
    const [run] = view.runs;
    this.writer.delete(spanOf(run));
    if (typeof fate === 'object')
      this.ends.set(view, {
        after: this.writer.insertNodes(run, [fate.after.node], NODES),
        piece: ownerOf(run),
      });
  }

  private endOf(view: View): Position {
    return this.ends.get(view) ?? afterNode(this.reader.store, view);
  }

  private rangeId(move: MatchNode | Segment, newId: () => string): string {
    return getOrCreate(this.rangeIds, move, newId);
  }

  private writeGapIn(parent: MatchNode, index: number): void {
    const all = this.change.get(parent)?.tokens.get(index);
    if (!all) return;
    const view = this.viewOf(parent);
    const [left, right] = [view.partAt(index - 1), view.children.at(index)];
    const newId = (rank: Rank) => (): string => this.writer.idsFor(rank)();
    const [ending, starting] = [tightMove(all[0], 'end', left), tightMove(all.at(-1), 'start', right)];
    if (ending) {
      const { after, piece } = this.endOf(left as View);
      const end: Payload = [RANGE_END, this.rangeId(ending, newId(RANGE_ENDS))];
      this.ends.set(left as View, { after: this.writer.insert(after, [end], RANGE_ENDS), piece });
    }
    const tokens = all.slice(ending ? 1 : 0, starting ? -1 : undefined);
    if (tokens.length > 0) {
      const gap = this.gapBetween(view, left, right, tokens);
      this.writeTokens(gap, parent, tokens);
      gap.finish();
    }
    if (starting) {
      const { pieces, runs } = right as View;
      const start: Payload = [RANGE_START, this.rangeId(starting, newId(RANGE_STARTS))];
      this.writer.insertBefore(pieces[0]?.open.id ?? runs[0], start, RANGE_STARTS);
    }
  }

  private gapBetween(
    parent: View,
    left: View | undefined,
    right: View | undefined,
    tokens: readonly Token[],
  ): GapWriter {
    const { store, moves } = this.reader;
    const rank = rankOf(tokens);
    const ahead = right ? piecesAround(moves, firstPieceOf(right)) : null;
    const at = (position: Position): GapWriter => new GapWriter(this.writing, rank, position, ahead);
    // A start stays with what it wraps, after whatever is hidden in the gap.
    const beforeRight = rank === STARTS && right && beforeNode(store, right);
    if (beforeRight && beforeRight.piece.view === parent) return at(beforeRight);
    if (left) return at(this.endOf(left));
    const [piece] = parent.pieces;
    const gap = at({ after: piece.open.id, piece: piece.open.owner as Piece });
    gap.leaveUpTo(piece);
    return gap;
  }

  /** `backInText` writes what belongs after the last resume of a text. */
  private writeTokens(
    gap: GapWriter,
    parent: MatchNode,
    tokens: readonly Token[],
    backInText?: (token: Token) => void,
  ): void {
    let level = parent;
    const depths: number[] = [];
    const enter = (): Piece => gap.enter(this.viewOf(level));
    for (const token of tokens)
      if (token.type === 'end' && !this.enclosures.has(token.enclosure)) this.inOneGap.add(token.enclosure);
    for (const token of tokens) {
      switch (token.type) {
        case 'text':
          gap.writeAll(writeCharacters((token.after.node as DataNode).data.slice(token.from, token.to)));
          break;
        case 'node':
          enter();
          gap.writeNode(token.after.node);
          break;
        case 'slot':
          enter();
          gap.write([SLOT, this.rangeId(token.move, () => gap.newId())]);
          break;
        case 'start':
          this.writeStart(gap, token.enclosure, this.viewOf(level), enter());
          break;
        case 'end':
          this.writeEnd(gap, token.enclosure, enter());
          break;
        case 'pause':
          if (!('data' in level.node)) depths.push(gap.split(this.viewOf(level)));
          level = level.parent as MatchNode;
          break;
        case 'resume':
          level = token.before;
          if ('data' in level.node) backInText?.(token);
          else this.marks.addPart(this.viewOf(level), token.fate, gap.resume(depths.pop() as number));
          break;
        default:
          token satisfies never;
      }
    }
  }

  private startOf(enclosure: Enclosure, id: string, part: number): Payload {
    const { wrapper } = enclosure;
    if (!wrapper) return part > 0 ? [RANGE_START, id, part] : [RANGE_START, id];
    const extent = { element: id, from: null, to: null };
    // Undo takes a wrapper from around what others put into it. An element that is new at its place stays around that.
    const isWrapper = !this.inOneGap.has(enclosure);
    this.writer.effects.countermarks.push(extentMark(isWrapper ? UNWRAP : REMOVE, extent));
    return startToken(id, this.marks.addWrapper(wrapper, extent), { isWrapper });
  }

  private writeStart(gap: GapWriter, enclosure: Enclosure, parent: View, firstPiece: Piece): void {
    const rangeId = enclosure.move && this.rangeId(enclosure.move, () => gap.newId());
    const id = rangeId ?? gap.newId();
    gap.write(this.startOf(enclosure, id, 0));
    this.enclosures.set(enclosure, { parent, firstPiece, rangeId, id });
  }

  private writeEnd(gap: GapWriter, enclosure: Enclosure, lastPiece: Piece): void {
    const { parent, firstPiece, rangeId, id: firstId } = this.enclosures.get(enclosure) as OpenEnclosure;
    const end = (id: string): Payload => [rangeId ? RANGE_END : CLOSE, id];
    const pieces = parent.pieces.slice(
      parent.pieces.indexOf(firstPiece),
      parent.pieces.indexOf(lastPiece) + 1,
    );
    let id = firstId;
    for (let part = 1; part < pieces.length; part++) {
      const [previous, piece] = pieces.slice(part - 1);
      this.writer.insert(this.reader.store.leftOf((previous.close as Boundary).id), [end(id)], ENDS);
      const start = new GapWriter(
        this.writing,
        STARTS,
        { after: piece.open.id, piece: piece.open.owner as Piece },
        null,
      );
      start.leaveUpTo(piece);
      id = rangeId ?? start.newId();
      start.write(this.startOf(enclosure, id, part));
      start.finish();
    }
    gap.write(end(id));
  }

  /** Deletes the token that a text begins with, unless it is the wanted one. Gives the token that is still to be written. */
  private replaceTextToken({ pieces, runs }: View, wanted: Payload | null): Payload | null {
    if (pieces.length > 0 || !beginsText(runs[0])) return wanted;
    if (isEqualJson(runs[0].content, wanted)) return null;
    this.writer.delete(spanOf(runs[0]));
    return wanted;
  }

  /** Writes what happened in a text, comment or instruction: what was put in at each offset, and then what was deleted. */
  private writeData(place: MatchNode, view: View): void {
    const { store, moves } = this.reader;
    const { writer } = this;
    const segments = place.segments as Segment[];
    const tokens = new Map(this.change.get(place)?.tokens);
    const index = new TextIndex(writer, view);
    const { length } = (view.record as DataNode).data;
    const runs = segments.flatMap((segment) => segment.runs);
    for (const offset of [...tokens.keys(), ...runs.flatMap(({ from, length }) => [from, from + length])])
      index.prepareCut(offset);

    const isText = view.pieces.length === 0;
    const endsInCharacter = isText && !isToken(view.runs[view.runs.length - 1], SPELLING);
    const lastCharacter = index.at(length - 1);
    if (endsInCharacter && lastCharacter) this.ends.set(view, afterRun(lastCharacter));
    const beginsAt = (offset: number): Payload | null => (isText ? textTokenAt(segments, offset) : null);
    // If the text is cut at its start, its token comes after the cut, as that of any later part does.
    const isCutAtStart = tokens.get(0)?.some(({ type }) => type === 'pause');
    const newToken = this.replaceTextToken(view, isCutAtStart ? null : beginsAt(0));
    if (newToken && !tokens.has(0)) tokens.set(0, []);

    for (const offset of [...tokens.keys()].sort((a, b) => a - b)) {
      const list = tokens.get(offset) as Token[];
      const [left, right] = [offset > 0 && index.at(offset - 1), index.at(offset)];
      const position = left ? afterRun(left) : startOfData(store, view);
      const next = right ?? this.viewOf(place.parent ?? place).children[place.index + 1];
      const ahead = next && piecesAround(moves, next instanceof View ? firstPieceOf(next) : ownerOf(next));
      // Where nothing of the text is left, there is no place to get back to after a step.
      const gap = new GapWriter(
        this.writing,
        rankOf(list),
        { ...position, isBeforeClose: !right },
        ahead ?? null,
      );
      if (offset === 0 && newToken) gap.write(newToken);
      const lastResume = list.findLast(({ type }) => type === 'resume');
      this.writeTokens(gap, place, list, (resume) => {
        if (resume !== lastResume) return;
        const token = beginsAt(offset);
        if (token) gap.write(token);
        gap.finish();
      });
      if (offset === length && endsInCharacter) this.ends.set(view, gap.position);
    }

    let done = 0;
    for (const run of [...runs, { from: length, length: 0 }]) {
      index.delete(done, run.from);
      done = run.from + run.length;
    }
    writeSpelling(this.writing, view, index, segments);
  }
}
