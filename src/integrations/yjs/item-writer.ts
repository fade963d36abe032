import type { TreeNode } from '../../core/node/types.js';
import type { Content, Id, Payload, Span } from './format.js';
import { FORMAT_VERSION, fitsFormat1, isBoundary, VERSION_KEY, writeContent, writeNodes } from './format.js';
import type { ItemStore } from './internals.js';
import type { Extent, PieceMark } from './mark-format.js';
import { nameOfToken, removalMarks } from './mark-format.js';
import type { Run } from './restorations.js';
import { type Restorations, runsOutside, spanOf } from './restorations.js';

/**
 * The order of what several peers put into one gap at once. Yjs has that of the lower client id first, so a peer writes
 * under one id for each rank, each in its own sixth of the 32 bits that Yrs keeps. `rebase` has the same order.
 */
export const TYPING = 0;
export const RANGE_ENDS = 1;
export const ENDS = 2;
export const NODES = 3;
export const STARTS = 4;
export const RANGE_STARTS = 5;
export type Rank = 0 | 1 | 2 | 3 | 4 | 5;
const IDS_PER_RANK = Math.floor(2 ** 32 / 6);

/** What one commit, undo or redo wrote, as far as it takes to take that back. */
export interface Effects {
  /** What it added, to be deleted. Boundaries among that stay. */
  readonly added: Span[];
  /** What it deleted, to be restored. */
  readonly deleted: Run[];
  /** The marks that undo the boundaries which it added. */
  readonly countermarks: Payload[];
}

export const noEffects = (): Effects => ({ added: [], deleted: [], countermarks: [] });

/** Makes one step of two. */
export function addEffects(step: Effects, { added, deleted, countermarks }: Effects): void {
  for (const span of added) step.added.push(span);
  for (const run of deleted) step.deleted.push(run);
  for (const mark of countermarks) step.countermarks.push(mark);
}

/** Scatters client ids by MurmurHash3's finalizer, so that ids with a pattern don't fall on each other. */
function scattered(clientID: number): number {
  let hash = clientID ^ Math.floor(clientID / 2 ** 32);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) % IDS_PER_RANK;
}

/** Adds and deletes items within one transaction, and keeps the effects. */
export class ItemWriter {
  constructor(
    private readonly store: ItemStore,
    private readonly restorations: Restorations,
    readonly effects: Effects,
  ) {}

  private client(rank: Rank): number {
    return rank * IDS_PER_RANK + scattered(this.store.doc.clientID);
  }

  /** Whether this peer wrote a mark. */
  wrote({ id }: PieceMark): boolean {
    return id.client === this.client(NODES);
  }

  /** Gives ids for elements that are about to be written. A client's clock never gives a number twice. */
  idsFor(rank: Rank): () => string {
    const client = this.client(rank);
    const prefix = nameOfToken({ client, clock: this.store.nextClock(client) });
    let count = 0;
    return () => `${prefix}.${(count++).toString(36)}`;
  }

  /** From now on, a peer that only knows format 1 refuses the document. */
  private needsFormat2(): void {
    if (this.store.map.get(VERSION_KEY) !== FORMAT_VERSION)
      this.store.setVersion(FORMAT_VERSION, this.client(NODES));
  }

  /** Inserts into the sequence after an id, or with `null` at the start. Gives the last id that is then there. */
  insert(after: Id | null, contents: readonly Content[], rank: Rank): Id | null {
    if (contents.length === 0) return after;
    const stored = contents.map(writeContent);
    if (!stored.every(fitsFormat1)) this.needsFormat2();
    const span = this.store.insert('sequence', after, stored, this.client(rank));
    this.effects.added.push(span);
    return { client: span.client, clock: span.clock + span.length - 1 };
  }

  /** Inserts a boundary so that nothing which others write meanwhile comes between it and an id. */
  insertBefore(next: Id, boundary: Payload, rank: Rank): void {
    this.needsFormat2();
    this.store.insertBefore(next, boundary, this.client(rank));
  }

  /** Inserts whole nodes. */
  insertNodes(after: Id | null, nodes: readonly TreeNode[], rank: Rank): Id | null {
    const newId = this.idsFor(rank);
    const extents: Extent[] = [];
    const contents = writeNodes(
      nodes,
      () => extents[extents.push({ element: newId(), from: null, to: null }) - 1].element as string,
    );
    for (const mark of removalMarks(extents)) this.effects.countermarks.push(mark);
    return this.insert(after, contents, rank);
  }

  mark(marks: readonly Payload[]): void {
    if (marks.length === 0) return;
    this.needsFormat2();
    this.effects.added.push(this.store.insert('marks', null, marks.map(writeContent), this.client(NODES)));
  }

  /** Deletes what is shown of a span of the sequence or of the marks, but for boundaries. */
  delete(span: Span): void {
    for (const run of this.restorations.runsIn(span)) {
      if (isBoundary(run.content)) continue;
      this.effects.deleted.push(run);
      this.restorations.delete(spanOf(run));
    }
  }

  deleteMark({ id }: PieceMark): void {
    this.delete({ ...id, length: 1 });
  }

  /** Takes back what was written. Its own effects are then those that make it again. */
  revert({ added, deleted, countermarks }: Effects): void {
    // What a step both added and deleted, such as a typo that was corrected, was not there before it.
    const lost = runsOutside(deleted, added);
    if (lost.length > 0) this.needsFormat2();
    this.restorations.restore(lost, this.client(NODES));
    for (const run of lost) this.effects.added.push(spanOf(run));
    for (const span of added) this.delete(span);
    this.mark(countermarks);
  }
}
