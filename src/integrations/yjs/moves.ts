/**
 * Where each range is shown. Nothing that moves is copied: it gets a range around it, and a slot at its new place shows
 * what is in that range. Of two ranges around one node, the inner one has it.
 */

import type { Id } from './format.js';
import type { Nesting } from './nesting.js';
import type { Boundary, Container, Piece } from './pieces.js';

/** A slot token, and the boundary whose content it is in. */
export interface Slot extends Id {
  readonly range: unknown;
  readonly boundary: Boundary;
}

/** An order that is the same for all peers. */
const byId = (a: Id, b: Id): number => a.client - b.client || a.clock - b.clock;
const partOf = ({ start }: Container): number => Number(start.payload[2]) || 0;

/** The slots of one document, and which of them show their range. */
export class Moves {
  private readonly slots = new Map<Boundary, readonly Slot[]>();
  /** For the id of each range that is not shown where it lies, the slot that shows it. */
  private shown = new Map<unknown, Slot>();

  constructor(private readonly nesting: Nesting) {}

  /** Says which slots are in the content of a boundary now. False if there were none, and are none. */
  setSlots(boundary: Boundary, slots: readonly Slot[]): boolean {
    if (slots.length === 0) return this.slots.delete(boundary);
    this.slots.set(boundary, slots);
    return true;
  }

  slotOf({ container }: Piece): Slot | undefined {
    return container.isRange ? this.shown.get(container.id) : undefined;
  }

  /** What stands for a piece among the items of the piece that shows it. */
  itemFor(piece: Piece): Piece | Boundary {
    return this.slotOf(piece)?.boundary ?? piece;
  }

  /** The piece that shows a piece. */
  parentOf(piece: Piece): Piece | null {
    return this.slotOf(piece)?.boundary.owner ?? piece.parent;
  }

  /** The pieces of the ranges with an id, in order. What was moved may have lain in several places. */
  piecesOf(range: unknown): Piece[] {
    const containers = this.nesting.withId(range).filter(({ isRange }) => isRange);
    return containers
      .sort((a, b) => partOf(a) - partOf(b) || byId(a.start.id, b.start.id))
      .flatMap(({ pieces }) => pieces);
  }

  /** What a slot token shows. */
  shownBy(range: unknown, token: Id): Piece[] {
    const slot = this.shown.get(range);
    return slot && byId(slot, token) === 0 ? this.piecesOf(range) : [];
  }

  /** The pieces of a cycle that a piece leads into, if it does. `settled` are the pieces that are known not to. */
  private cycleFrom(start: Piece, settled: Set<Piece>): Piece[] {
    const way = new Set<Piece>();
    for (let at: Piece | null = start; at && !settled.has(at); at = this.parentOf(at)) {
      if (way.has(at)) return [...way].slice([...way].indexOf(at));
      way.add(at);
    }
    for (const piece of way) settled.add(piece);
    return [];
  }

  /** The range whose move is taken back to end a cycle: if it can be, one that then lies outside the cycle. */
  private loserOf(cycle: readonly Piece[]): Container {
    const members = new Set(cycle.map(({ container }) => container));
    const moved = cycle
      .filter((piece) => this.slotOf(piece))
      .map(({ container }) => container)
      .sort((a, b) => byId(a.start.id, b.start.id));
    return moved.find(({ pieces }) => !members.has(pieces[0].parent?.container as Container)) ?? moved[0];
  }

  /** Makes all moves, and takes back one in each cycle. Gives the slots that began or ceased to show their range. */
  update(): Slot[] {
    const before = this.shown;
    const slots = [...this.slots.values()]
      .flat()
      .filter(
        ({ boundary, range }) =>
          !boundary.item?.deleted && !this.nesting.withId(range).some(({ isCrossed }) => isCrossed),
      )
      .sort(byId);
    this.shown = new Map(slots.toReversed().map((slot) => [slot.range, slot]));
    const settled = new Set<Piece>();
    for (const piece of slots.flatMap(({ range }) => this.piecesOf(range))) {
      for (
        let cycle = this.cycleFrom(piece, settled);
        cycle.length > 0;
        cycle = this.cycleFrom(piece, settled)
      )
        this.shown.delete(this.loserOf(cycle).id);
    }
    const lacking = (a: Map<unknown, Slot>, b: Map<unknown, Slot>): Slot[] =>
      [...a.values()].filter((slot) => !b.has(slot.range) || byId(b.get(slot.range) as Slot, slot) !== 0);
    return [...lacking(before, this.shown), ...lacking(this.shown, before)];
  }
}
