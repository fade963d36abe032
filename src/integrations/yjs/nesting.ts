/**
 * Nests the boundaries of the sequence into pieces, and keeps that up to date.
 *
 * Each peer writes well-nested tokens, but one's wrapper may overlap another's, or a split. So a pause or an end closes
 * all that is open inside it. That opens again after the matching resume, or at once after an end. The result follows
 * from the sequence alone, so peers that have the same sequence agree. A token that pairs with none is passed over.
 *
 *   Tokens   <p> a <b> b pause(p) resume(p) c </b> </p>       One made "bc" bold, and another pressed Enter in it.
 *   Pieces   p[ a b[ b ] ]  p[ b[ c ] ]
 *
 * A container is *self-contained* if it is one piece and all tokens in it pair up. After a change, the nearest such one
 * around it is read again, with the self-contained ones in it skipped. If it no longer is one, the next around it is read.
 */

import { EMPTY } from '../../core/node/records.js';
import { isSameList } from '../../core/util/sequences.js';
import type { Payload } from './format.js';
import { CLOSE, isBoundary, OPEN, PAUSE, RANGE_END, RANGE_START, RESUME } from './format.js';
import type { Item } from './internals.js';
import { contentOf, type ItemStore } from './internals.js';
import { Boundary, Container, Piece } from './pieces.js';

/** A container that has begun and not ended in one reading. */
interface Unfinished {
  readonly container: Container;
  /** Containers that began later have higher numbers. */
  readonly serial: number;
  readonly pieces: Piece[];
  /** The pieces of the last reading, which are used again so that their views can be. */
  readonly former: Map<Boundary, Piece> | null;
  items: (Piece | Boundary)[];
  /** Whether all in it has paired up within it so far. */
  isRegular: boolean;
}

/** What a reading has changed. */
export interface Renested {
  readonly pieces: Set<Piece>;
  readonly containers: Set<Container>;
  /** The containers that were self-contained, and are yet to be read again. */
  readonly stale: Set<Container>;
}

const isEnd = (kind: string): boolean => kind === CLOSE || kind === RANGE_END;

/** Wrappers and ranges may overlap each other. A range that overlaps any other element moves nothing. */
function noteCrossing(a: Container, b: Container): void {
  const [range, other] = a.isRange ? [a, b] : [b, a];
  if (range.isRange && !other.isRange && !other.isWrapper) range.isCrossed = true;
}

/** One pass over the boundaries in a container, with a stack of the containers that are open. */
class Reading {
  private readonly stack: Unfinished[] = [];
  /** The containers that are paused, each with those that were open inside it. */
  private readonly paused: Unfinished[][] = [];
  private readonly passedEnds = new Set<Boundary>();
  private serial = 0;

  constructor(
    private readonly endsOf: (id: unknown) => readonly Boundary[],
    private readonly changed: Renested,
  ) {}

  private get top(): Unfinished {
    return this.stack[this.stack.length - 1];
  }

  private open(unfinished: Unfinished, boundary: Boundary): void {
    const { container, former } = unfinished;
    const first = container.pieces.at(0);
    const piece =
      (first?.open === boundary ? first : former?.get(boundary)) ?? new Piece(container, boundary);
    if (this.stack.length > 0) this.place(piece);
    unfinished.pieces.push(piece);
    unfinished.items = [];
    this.stack.push(unfinished);
  }

  private place(item: Piece | Boundary): void {
    const { items, pieces } = this.top;
    if (item instanceof Piece) item.parent = pieces[pieces.length - 1];
    else item.owner = pieces[pieces.length - 1];
    items.push(item);
  }

  /** Closes the pieces from a depth on, and gives their containers. */
  private close(depth: number, boundary: Boundary | null): Unfinished[] {
    const closed = this.stack.splice(depth);
    for (const { items, pieces } of closed) {
      const piece = pieces[pieces.length - 1];
      if (piece.close === boundary && isSameList(piece.items, items)) continue;
      // A copy has no spare capacity.
      [piece.close, piece.items] = [boundary, items.slice()];
      this.changed.pieces.add(piece);
    }
    return closed;
  }

  private finish({ container, pieces }: Unfinished, isSelfContained: boolean): void {
    container.isSelfContained = isSelfContained;
    this.changed.stale.delete(container);
    if (pieces.length === 1 && isSameList(container.pieces, pieces)) return;
    container.pieces = pieces.slice();
    this.changed.containers.add(container);
  }

  private noteIrregular(since = -1): void {
    for (const unfinished of this.stack) if (unfinished.serial > since) unfinished.isRegular = false;
  }

  private hasEnd({ container }: Unfinished): boolean {
    return this.endsOf(container.id).some((end) => !this.passedEnds.has(end));
  }

  begin(start: Boundary): void {
    start.container ??= new Container(start);
    const { container } = start;
    const former =
      container.pieces.length > 1 ? new Map(container.pieces.map((piece) => [piece.open, piece])) : null;
    container.isSelfContained = container.isCrossed = false;
    this.open({ container, serial: this.serial++, pieces: [], former, items: [], isRegular: true }, start);
    this.place(start);
  }

  private depthOf([kind, id]: Payload): number {
    return this.stack.findLastIndex(
      ({ container }) =>
        container.id === id &&
        container.start.item &&
        (kind === PAUSE || container.isRange === (kind === RANGE_END)),
    );
  }

  private end(depth: number, boundary: Boundary): void {
    const [ended, ...inner] = this.close(depth, boundary);
    for (const { container } of inner) noteCrossing(ended.container, container);
    const isSelfContained =
      ended.isRegular &&
      ended.pieces.length === 1 &&
      inner.length === 0 &&
      this.paused.every(([{ serial }]) => serial < ended.serial);
    this.finish(ended, isSelfContained);
    if (this.stack.length === 0) return;
    for (const unfinished of inner) {
      if (this.hasEnd(unfinished)) {
        this.open(unfinished, boundary);
      } else {
        this.finish(unfinished, false);
        this.noteIrregular();
      }
    }
  }

  private resume(index: number, boundary: Boundary): void {
    const [resumed] = this.paused.splice(index, 1);
    this.noteIrregular(resumed[0].serial);
    for (const unfinished of resumed) this.open(unfinished, boundary);
  }

  /** Reads a boundary and gives it back. At the start of a self-contained container, it skips to the end and gives that. */
  read(boundary: Boundary): Boundary {
    const [kind, id] = boundary.payload;
    const { container } = boundary;
    if (container?.isSelfContained) {
      this.place(container.pieces[0]);
      this.place(container.pieces[0].close as Boundary);
      return container.pieces[0].close as Boundary;
    }
    if (kind === OPEN || (kind === RANGE_START && this.endsOf(id).length > 0)) {
      this.begin(boundary);
      return boundary;
    }
    const isClosing = isEnd(kind) || kind === PAUSE;
    const index = isClosing
      ? this.depthOf(boundary.payload)
      : kind === RESUME
        ? this.paused.findLastIndex(([{ container }]) => container.id === id)
        : -1;
    if (index < 0) this.noteIrregular();
    else if (kind === PAUSE) this.paused.push(this.close(index, boundary));
    else if (kind === RESUME) this.resume(index, boundary);
    else this.end(index, boundary);
    if (index < 0 && isEnd(kind)) this.passedEnds.add(boundary);
    if (this.stack.length > 0) this.place(boundary);
    return boundary;
  }

  /** Whether the container that it began with is still open, and can still turn out to be self-contained. */
  goesOnIn(container: Container): boolean {
    return this.stack[0]?.container === container && this.stack[0].isRegular;
  }

  /** The sequence has ended. */
  endAll(): void {
    for (const unfinished of [this.close(0, null), ...this.paused].flat()) this.finish(unfinished, false);
  }
}

/** The boundaries of one document, and the tree of pieces that they make. */
export class Nesting {
  /** What holds the whole sequence. */
  readonly top = new Boundary(null, [OPEN, null]);
  private readonly boundaries = new Map<Item, Boundary>();
  /** For each id, the last start or end that came with it. The others are linked from that. */
  private readonly byId = new Map<unknown, Boundary | null>();

  constructor(private readonly store: ItemStore) {}

  /** There is one start and one end for an id, but for a range in several parts, or after a peer's mistake. */
  private boundariesWith(id: unknown): Boundary[] {
    const found: Boundary[] = [];
    for (let at = this.byId.get(id); at; at = at.previousWithId) if (!at.item?.deleted) found.push(at);
    return found.reverse();
  }

  /** The containers with an id. */
  withId(id: unknown): Container[] {
    return this.boundariesWith(id).flatMap(({ container }) => container ?? []);
  }

  /** Takes in an item that is new or was deleted. Gives the boundary that came or went with it. */
  note(item: Item): Boundary | undefined {
    if (item.deleted) return this.forget(item);
    const payload = contentOf(item);
    if (!isBoundary(payload) || this.boundaries.has(item)) return undefined;
    const [kind, id] = payload;
    const boundary = new Boundary(item, payload);
    this.boundaries.set(item, boundary);
    if (kind === PAUSE || kind === RESUME) return boundary;
    boundary.previousWithId = this.byId.get(id) ?? null;
    this.byId.set(id, boundary);
    return boundary;
  }

  /** Only an undo in format 1 deletes a boundary. */
  private forget(item: Item): Boundary | undefined {
    const boundary = this.boundaries.get(item);
    this.boundaries.delete(item);
    if (boundary?.container) [boundary.container.isSelfContained, boundary.container.pieces] = [false, EMPTY];
    return boundary;
  }

  boundaryOf(item: Item): Boundary | undefined {
    return isBoundary(contentOf(item)) ? this.boundaries.get(item) : undefined;
  }

  /** The nearest boundary at or before an item that has been read. `null` if the way there meets one of `passed`. */
  boundaryBefore(item: Item, passed?: Set<Item>): Boundary | null {
    for (let at: Item | null = item; at; at = at.left) {
      const boundary = this.boundaryOf(at);
      if (boundary?.owner) return boundary;
      if (passed && passed.size === passed.add(at).size) return null;
    }
    return this.top;
  }

  private read(container: Container | null, changed: Renested): void {
    const reading = new Reading(
      (id) => this.boundariesWith(id).filter(({ payload }) => isEnd(payload[0])),
      changed,
    );
    const start = container?.start ?? this.top;
    reading.begin(start);
    for (let item = start.item ? start.item.right : this.store.first('sequence'); item; item = item.right) {
      const boundary = this.boundaryOf(item);
      if (!boundary) continue;
      item = reading.read(boundary).item as Item;
      if (container && !reading.goesOnIn(container)) return;
    }
    if (!container) reading.endAll();
  }

  /** Reads again what is around some pieces, in which boundaries came or went. Without any, it reads all. */
  update(pieces: readonly (Piece | null)[]): Renested {
    const changed: Renested = { pieces: new Set(), containers: new Set(), stale: new Set() };
    const pending: Pick<Piece, 'container' | 'parent' | 'close'>[] = [];
    let needsAll = false;
    const addAround = (inner: Piece | null): void => {
      let piece = inner;
      while (piece && !piece.container.isSelfContained && !changed.stale.has(piece.container))
        piece = piece.parent;
      if (!piece) needsAll = true;
      if (!piece?.container.isSelfContained) return;
      const { container, parent, close } = piece;
      container.isSelfContained = false;
      changed.stale.add(container);
      pending.push({ container, parent, close });
    };
    for (const piece of pieces) addAround(piece);
    for (const { container, parent, close } of pending) {
      // A reading of what is around it may have dealt with it.
      if (!changed.stale.delete(container)) continue;
      if (!container.start.item?.deleted) this.read(container, changed);
      if (!container.isSelfContained || container.pieces[0].close !== close) addAround(parent);
    }
    if (needsAll) this.read(null, changed);
    return changed;
  }
}
