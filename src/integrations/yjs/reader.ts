import { EMPTY } from '../../core/node/records.js';
import { isSameList } from '../../core/util/sequences.js';
import type { Limits } from '../../formats/shared/limits.js';
import { FieldReader } from './fields.js';
import type { Span } from './format.js';
import { SLOT } from './format.js';
import type { Item, ListName } from './internals.js';
import { contentOf, type ItemStore } from './internals.js';
import { isTransparent, Lister } from './listing.js';
import { Marks, marksOnPieces } from './marks.js';
import { Moves } from './moves.js';
import type { Renested } from './nesting.js';
import { Nesting } from './nesting.js';
import type { Boundary, Container, View } from './pieces.js';
import { Piece } from './pieces.js';
import { Restorations } from './restorations.js';
import { ViewBuilder } from './view-builder.js';

/**
 * The frozen tree that a Y.Doc stands for, kept up to date.
 *
 * The invariant: after `refresh`, the tree is what a reading from the start would give. Only the pieces that a change
 * is in are read again, and only their views and the ancestors of those are made anew.
 */
export class TreeReader {
  root: View | null = null;
  readonly restorations: Restorations;
  readonly nesting: Nesting;
  readonly moves: Moves;
  readonly fields: FieldReader;
  readonly lister: Lister;
  readonly marks: Marks;
  private readonly builder: ViewBuilder;

  constructor(
    readonly store: ItemStore,
    limits: Limits,
    report: (error: unknown) => void,
  ) {
    this.restorations = new Restorations(store);
    this.marks = new Marks(this.restorations, report);
    this.nesting = new Nesting(store);
    this.moves = new Moves(this.nesting);
    this.fields = new FieldReader(store.map, this.marks, report);
    this.lister = new Lister(store, this.restorations, this.moves, this.fields);
    this.builder = new ViewBuilder(this.lister, this.fields, limits, report);
  }

  private itemsOf(list: ListName): Item[] {
    const items: Item[] = [];
    for (let item = this.store.first(list); item; item = item.right) items.push(item);
    return items;
  }

  /** Reads all that the Y.Doc has. */
  load(): void {
    this.restorations.update(this.itemsOf('restored'));
    this.marks.update(this.itemsOf('marks').map(spanOfItem));
    const withSlots = new Set<Boundary>();
    let boundary = this.nesting.top;
    for (let item = this.store.first('sequence'); item; item = item.right) {
      boundary = this.nesting.note(item) ?? boundary;
      if (item.deleted || contentOf(item)?.[0] === SLOT) withSlots.add(boundary);
    }
    for (const container of this.nesting.update([null]).containers) this.applyMarks(container);
    for (const one of withSlots) this.findSlots(one);
    this.moves.update();
    this.root = this.builder.rootIn(this.nesting.top.owner as Piece);
  }

  /** Gives the pieces of a container their marks, and says which have others than before. */
  private applyMarks({ id, pieces }: Container): readonly Piece[] {
    const all = this.marks.about(id);
    if (!all) return EMPTY;
    const marks = marksOnPieces(pieces, all);
    return pieces.filter((piece, index) => {
      const isChanged = !isSameList(piece.marks, marks[index]);
      piece.marks = marks[index];
      return isChanged;
    });
  }

  private findSlots(boundary: Boundary): boolean {
    const runs = this.lister
      .runsAfter(boundary)
      .filter(({ content }) => typeof content !== 'string' && content[0] === SLOT);
    return this.moves.setSlots(
      boundary,
      runs.map(({ client, clock, content }) => ({ client, clock, range: content[1], boundary })),
    );
  }

  /**
   * Marks the views that a change in a piece reaches. Each has to list its children again, up to the parent of the
   * highest piece that is only shown if it holds something.
   */
  private invalidate(changed: Piece | null, done: Map<Piece, boolean>): void {
    const way: Piece[] = [];
    let at: Piece | null = changed;
    for (; at && !done.has(at); at = this.moves.parentOf(at)) way.push(at);
    /** Whether a piece, or one above it, is conditional. */
    let isInConditional = at !== null && (done.get(at) as boolean);
    for (const piece of way.reverse()) {
      const isConditional = this.lister.isConditional(piece);
      if (isConditional) this.relist(this.moves.itemFor(piece));
      isInConditional ||= isConditional;
      done.set(piece, isInConditional);
      piece.fill = null;
      if (piece.view) piece.view.isDirty = true;
      if (piece.view && isInConditional) piece.view.changedItems = 'all';
    }
  }

  /** Has the node that shows an item list its children again. That is found through any transparent pieces. */
  private relist(changed: Piece | Boundary): void {
    for (
      let item = changed, piece = holderOf(item);
      piece;
      item = this.moves.itemFor(piece), piece = holderOf(item)
    ) {
      const { view } = piece;
      if (view) view.changedItems ??= [];
      if (view && view.changedItems !== 'all') view.changedItems?.push(item);
      if (!isTransparent(piece)) return;
    }
  }

  /** Takes in what has changed in the Y.Doc since the last call. False if nothing has. */
  refresh(): boolean {
    const { store, nesting } = this;
    const changes = store.takeChanges();
    const restored = this.restorations.update(changes.restored).flatMap((span) => store.itemsIn(span));
    const changedIn = (list: ListName): Item[] =>
      changes[list].concat(restored.filter((item) => store.listOf(item) === list));
    const [items, marked] = [changedIn('sequence'), this.marks.update(changedIn('marks').map(spanOfItem))];
    const withNewFields = changes.keys.map((key) => this.fields.note(key));
    if (items.length + marked.size + withNewFields.length === 0) return false;

    const boundaries = items.filter((item) => nesting.note(item));
    const renested = nesting.update(this.boundariesBefore(boundaries).map(({ owner }) => owner));
    // A boundary that came or went has also changed the content before it.
    const contents = new Set(
      this.boundariesBefore(items.concat(boundaries.flatMap(({ left }) => left ?? []))),
    );
    const hasCutRange =
      boundaries.some(({ deleted }) => deleted) ||
      [...renested.pieces].some(({ container }) => container.isRange);
    const restyled = this.restyle(renested, marked, withNewFields);
    const moved = this.updateMoves(contents, hasCutRange);
    this.flagViews(renested.pieces, restyled, [...contents, ...moved]);
    this.root = this.builder.rootIn(nesting.top.owner as Piece);
    return true;
  }

  /** The boundaries whose content some items are in. */
  private boundariesBefore(items: readonly Item[]): Boundary[] {
    const passed = new Set<Item>();
    return items.flatMap((item) => this.nesting.boundaryBefore(item, passed) ?? []);
  }

  /** Applies the marks of some elements. Gives the pieces that may have other fields now, or be shown or joined otherwise. */
  private restyle(
    renested: Renested,
    marked: ReadonlySet<unknown>,
    withNewFields: readonly unknown[],
  ): Piece[] {
    const containersOf = (ids: readonly unknown[]): Container[] =>
      ids.flatMap((id) => this.nesting.withId(id));
    // Another's claim takes an ID without a change to the marks of the piece that had it.
    const withClaims = [...marked].filter((id) => this.marks.claimed.has(id));
    return [
      ...[...renested.containers].flatMap(({ pieces }) =>
        pieces.filter((piece) => renested.pieces.has(piece)),
      ),
      ...[...new Set([...renested.containers, ...containersOf([...marked])])].flatMap((container) =>
        this.applyMarks(container),
      ),
      ...containersOf([...withNewFields, ...withClaims]).flatMap(({ pieces }) => pieces),
    ];
  }

  /** Finds the slots in some contents. Gives both ends of each move that has begun or ceased to hold. */
  private updateMoves(contents: ReadonlySet<Boundary>, hasCutRange: boolean): (Piece | Boundary)[] {
    const withSlots = [...contents].filter((boundary) => this.findSlots(boundary));
    if (withSlots.length === 0 && !hasCutRange) return [];
    return this.moves.update().flatMap(({ boundary, range }) => [boundary, ...this.moves.piecesOf(range)]);
  }

  /** Flags the views that have to be built again: for pieces with other items or marks, and for items that changed within. */
  private flagViews(
    renested: ReadonlySet<Piece>,
    restyled: readonly Piece[],
    items: readonly (Piece | Boundary)[],
  ): void {
    const changed = new Set([...items, ...restyled.map((piece) => this.moves.itemFor(piece))]);
    const done = new Map<Piece, boolean>();
    for (const piece of [...renested, ...restyled]) {
      if (piece.view) piece.view.changedItems ??= [];
      if (isTransparent(piece)) changed.add(this.moves.itemFor(piece));
      this.invalidate(piece, done);
    }
    for (const item of changed) {
      this.relist(item);
      this.invalidate(holderOf(item), done);
    }
  }
}

const spanOfItem = ({ id: { client, clock }, length }: Item): Span => ({ client, clock, length });

const holderOf = (item: Piece | Boundary): Piece | null => (item instanceof Piece ? item.parent : item.owner);
