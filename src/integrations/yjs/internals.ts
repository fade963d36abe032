/**
 * All use of Yjs's internals.
 *
 * A Y.Text is a linked list of items, each with an id that never changes. Its public methods go by index, which costs
 * the whole document at each call, can't name a deleted character, and can't choose the client id that orders concurrent
 * insertions. So we read the list and build its items ourselves. The tests run on both ends of the peer range.
 */

import * as Y from 'yjs';
import { isObject, wrongType } from '../../core/node/arguments.js';
import type { Content, Id, Payload, Span } from './format.js';
import { FIELDS, LIST_NAMES, LISTS, readPayload, VERSION_KEY } from './format.js';

export type Item = Y.Item;
export type Doc = Y.Doc;
export type RelativePosition = Y.RelativePosition;

/** The three Y.Texts of a document, by what `format.ts` calls them. */
export type ListName = keyof typeof LISTS;

/** What was added to a Y.Doc or deleted from it. */
export interface Changes extends Record<ListName, Item[]> {
  readonly keys: string[];
}

export function expectYDoc(ydoc: unknown): Y.Doc {
  if (ydoc instanceof Y.Doc) return ydoc;
  if (isObject(ydoc) && 'clientID' in ydoc)
    throw new TypeError(
      'This Y.Doc is from a second copy of Yjs. Install one version, and load it either by import or by require',
    );
  return wrongType('the document', 'a Y.Doc', ydoc);
}

/** The characters or the token in an item that is not deleted. Anything else that a peer may put in a Y.Text is `null`. */
export function contentOf({ content, deleted }: Item): Content | null {
  if (deleted) return null;
  if (content instanceof Y.ContentString) return content.str;
  return content instanceof Y.ContentEmbed ? readPayload(content.embed) : null;
}

export const relativePosition = ({ client, clock }: Id, side: 'before' | 'after'): Y.RelativePosition =>
  new Y.RelativePosition(null, LISTS.sequence, Y.createID(client, clock), side === 'after' ? -1 : 0);

export function readPosition(position: object): { id: Id | null; side: 'before' | 'after' } {
  const { item, assoc } = Y.createRelativePositionFromJSON(position);
  return { id: item, side: assoc < 0 ? 'after' : 'before' };
}

/** Our part of a Y.Doc, item by item. */
export class ItemStore {
  readonly map: Y.Map<unknown>;
  private readonly lists: Record<ListName, Y.Text>;
  /** The state vector at the last call of `takeChanges`. */
  private readonly seen = new Map<number, number>();
  /** How much of each transaction's deletions that call had seen: the entries for each client, and their total length. */
  private readonly seenDeletions = new WeakMap<
    Y.Transaction,
    { entries: Map<number, number>; length: number }
  >();

  constructor(readonly doc: Y.Doc) {
    this.lists = {
      sequence: doc.getText(LISTS.sequence),
      marks: doc.getText(LISTS.marks),
      restored: doc.getText(LISTS.restored),
    };
    this.map = doc.getMap(FIELDS);
    for (const client of doc.store.clients.keys()) this.seen.set(client, this.nextClock(client));
  }

  /** Whether the Y.Doc is in a transaction, or has one whose observers are yet to be called. */
  get isChanging(): boolean {
    return this.doc._transactionCleanups.length > 0;
  }

  private get transaction(): Y.Transaction {
    return this.doc._transaction as Y.Transaction;
  }

  nextClock(client: number): number {
    return Y.getState(this.doc.store, client);
  }

  first(list: ListName): Item | null {
    return this.lists[list]._start;
  }

  /** The last id in the sequence. It walks all of it, and is only needed for an element that a peer never ended. */
  lastId(): Id | null {
    let last = this.first('sequence');
    while (last?.right) last = last.right;
    return last?.lastId ?? null;
  }

  /** Calls a function after each transaction that changed our part. Gives the function that ends this. */
  observe(observer: () => void): () => void {
    const types = [...Object.values(this.lists), this.map];
    for (const type of types) type.observe(observer);
    return () => {
      for (const type of types) type.unobserve(observer);
    };
  }

  /** The list that an item is in, if it is one of ours. */
  listOf({ parent, parentSub }: Item): ListName | undefined {
    return parentSub === null ? LIST_NAMES.find((name) => this.lists[name] === parent) : undefined;
  }

  /** The items that have some of a span of ids. Those that have not arrived are missing. */
  itemsIn({ client, clock, length }: Span): Item[] {
    const structs = this.doc.store.clients.get(client);
    const items: Item[] = [];
    if (!structs || !(clock >= 0 && clock < this.nextClock(client))) return items;
    for (
      let i = Y.findIndexSS(structs, clock);
      i < structs.length && structs[i].id.clock < clock + length;
      i++
    ) {
      const struct = structs[i];
      if (struct instanceof Y.Item) items.push(struct);
    }
    return items;
  }

  /** The deletions of a transaction that are new since the last call. */
  private takeDeletions(transaction: Y.Transaction): Span[] {
    const seen = this.seenDeletions.get(transaction) ?? { entries: new Map<number, number>(), length: 0 };
    this.seenDeletions.set(transaction, seen);
    // Entries are only added while the transaction is open. When it ends they are sorted, so then only their sum tells.
    const isOpen = transaction === this.doc._transaction;
    const spans = [...transaction.deleteSet.clients].flatMap(([client, entries]) => {
      const start = isOpen ? (seen.entries.get(client) ?? 0) : 0;
      seen.entries.set(client, entries.length);
      return entries.slice(start).map(({ clock, len }) => ({ client, clock, length: len }));
    });
    const length = spans.reduce((sum, span) => sum + span.length, isOpen ? seen.length : 0);
    const isNew = length !== seen.length;
    seen.length = length;
    return isNew ? spans : [];
  }

  /** What has changed since the last call. It has to be called for each transaction that is observed, and may be within one. */
  takeChanges(): Changes {
    const spans = this.doc._transactionCleanups.flatMap((transaction) => this.takeDeletions(transaction));
    for (const client of this.doc.store.clients.keys()) {
      const [clock, end] = [this.seen.get(client) ?? 0, this.nextClock(client)];
      if (end === clock) continue;
      spans.push({ client, clock, length: end - clock });
      this.seen.set(client, end);
    }
    const changes: Changes = { sequence: [], marks: [], restored: [], keys: [] };
    for (const item of spans.flatMap((span) => this.itemsIn(span))) {
      const list = this.listOf(item);
      if (list) changes[list].push(item);
      else if (item.parent === this.map && item.parentSub !== null) changes.keys.push(item.parentSub);
    }
    return changes;
  }

  /** The item that begins with an id, which is made by cutting one if need be. */
  private itemFrom({ client, clock }: Id): Item {
    return Y.getItemCleanStart(this.transaction, Y.createID(client, clock));
  }

  /** The item that ends with an id. */
  private itemUpTo(id: Id): Item {
    const [item] = this.itemsIn({ ...id, length: 1 });
    if (id.clock + 1 < item.id.clock + item.length) this.itemFrom({ client: id.client, clock: id.clock + 1 });
    return item;
  }

  /** The id on the left of one in the sequence, deleted or not. */
  leftOf({ client, clock }: Id): Id | null {
    const [item] = this.itemsIn({ client, clock, length: 1 });
    return clock > item.id.clock ? { client, clock: clock - 1 } : (item.left?.lastId ?? null);
  }

  /** Inserts after an id, or with `null` at the start, within a transaction. Gives the ids of what it inserted. */
  insert(list: ListName, after: Id | null, contents: readonly Content[], client: number): Span {
    const [text, clock] = [this.lists[list], this.nextClock(client)];
    // Yjs's own index into the list would now be wrong.
    text._searchMarker?.splice(0);
    let left = after && this.itemUpTo(after);
    const right = left ? left.right : text._start;
    for (const content of contents) {
      const body = typeof content === 'string' ? new Y.ContentString(content) : new Y.ContentEmbed(content);
      const id = Y.createID(client, this.nextClock(client));
      left = new Y.Item(id, left, left?.lastId ?? null, right, right?.id ?? null, text, null, body);
      left.integrate(this.transaction, 0);
    }
    return { client, clock, length: this.nextClock(client) - clock };
  }

  /**
   * Inserts a token right before an id in the sequence, within a transaction. Yjs ties an item to the one on its left, so
   * another's insertion could still come between the two. So the token is written as if it had been made as soon as `next`
   * was, before all that has come into that gap since. It passes those, and any still to come, by its higher client id.
   */
  insertBefore(next: Id, token: Payload, client: number): void {
    const right = this.itemFrom(next);
    let left = right.left;
    const isOrigin = (item: Item | null): boolean => Y.compareIDs(item?.lastId ?? null, right.origin);
    while (left && !isOrigin(left) && left.id.client < client) left = left.left;
    if (!isOrigin(left)) left = right.left;
    const [text, id] = [this.lists.sequence, Y.createID(client, this.nextClock(client))];
    text._searchMarker?.splice(0);
    new Y.Item(
      id,
      left,
      left?.lastId ?? null,
      right,
      right.id,
      text,
      null,
      new Y.ContentEmbed(token),
    ).integrate(this.transaction, 0);
  }

  /** Sets the format version, within a transaction. */
  setVersion(version: number, client: number): void {
    const left = this.map._map.get(VERSION_KEY) ?? null;
    const id = Y.createID(client, this.nextClock(client));
    const item = new Y.Item(
      id,
      left,
      left?.lastId ?? null,
      null,
      null,
      this.map,
      VERSION_KEY,
      new Y.ContentAny([version]),
    );
    item.integrate(this.transaction, 0);
  }

  /** Deletes what is left of a span, within a transaction. */
  delete(span: Span): void {
    const end = span.clock + span.length;
    for (const found of this.itemsIn(span)) {
      if (found.deleted) continue;
      const item = this.itemFrom({ client: span.client, clock: Math.max(span.clock, found.id.clock) });
      if (item.id.clock + item.length > end) this.itemFrom({ client: span.client, clock: end });
      (item.parent as Y.Text)._searchMarker?.splice(0);
      item.delete(this.transaction);
    }
  }
}
