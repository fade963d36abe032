/**
 * The Y.Text, as the linked list of items that it is. Its own methods go by index, which costs the whole document
 * at each call, so this is the one place that builds items itself.
 */

import * as Y from 'yjs';
import { type Content, HALF, type Payload, writeCharacters } from './format.js';

/**
 * Of items that were put at one place at once, Yjs has that of the lower client first. A peer writes under three
 * numbers, so that typing stays with the text before it, and a range takes in what is added at its end.
 */
export const TYPING = 0;
export const STRUCTURE = 1;
export const ENDING = 2;
const CLIENTS = 2 ** 32;

export const isBy = (item: Y.Item, { clientID }: Y.Doc): boolean =>
  item.id.client % CLIENTS === clientID % CLIENTS;

/** What an item says, if it is a token. */
export function payloadOf({ content }: Y.Item): Payload | null {
  const embed = content instanceof Y.ContentEmbed ? content.embed : null;
  return Array.isArray(embed) && typeof embed[0] === 'string' && embed[0] !== HALF
    ? (embed as unknown as Payload)
    : null;
}

/** The characters in an item, also if it was deleted just now. */
export function charactersOf({ content }: Y.Item): string {
  if (content instanceof Y.ContentString) return content.str;
  const embed = content instanceof Y.ContentEmbed ? content.embed : null;
  return Array.isArray(embed) && embed[0] === HALF && typeof embed[1] === 'number'
    ? String.fromCharCode(embed[1])
    : '';
}

export const isToken = (item: Y.Item): boolean => !item.deleted && payloadOf(item) !== null;

/** The items between a token, or with `null` the start, and the next token. */
export function runAfter(text: Y.Text, token: Y.Item | null): Y.Item[] {
  const run: Y.Item[] = [];
  for (let item = token ? token.right : text._start; item && !isToken(item); item = item.right)
    run.push(item);
  return run;
}

/** Writes in one transaction, and tells `note` of each item that it adds or deletes. */
export class Pen {
  constructor(
    private readonly text: Y.Text,
    private readonly transaction: Y.Transaction,
    private readonly note: (item: Y.Item) => void,
  ) {
    // They are for going by index, and would now be wrong.
    text._searchMarker?.splice(0);
  }

  client(tier: number): number {
    return this.transaction.doc.clientID + tier * CLIENTS;
  }

  /** Inserts after an item, or with `null` at the start, and gives the last new item. */
  insert(after: Y.Item | null, contents: readonly Content[], client: number): Y.Item | null {
    const { text, transaction } = this;
    const right = after ? after.right : text._start;
    let left = after;
    for (const content of contents) {
      const id = Y.createID(client, Y.getState(transaction.doc.store, client));
      const body = typeof content === 'string' ? new Y.ContentString(content) : new Y.ContentEmbed(content);
      left = new Y.Item(id, left, left?.lastId ?? null, right, right?.id ?? null, text, null, body);
      left.integrate(transaction, 0);
      this.note(left);
    }
    return left;
  }

  delete(item: Y.Item): void {
    if (item.deleted) return;
    item.delete(this.transaction);
    this.note(item);
  }

  /** Makes an item end after some of its characters, and gives the item that then ends there. */
  cut(item: Y.Item, offset: number): Y.Item {
    const characters = charactersOf(item);
    const splitAt = (at: number): Y.Item =>
      Y.getItemCleanStart(this.transaction, Y.createID(item.id.client, item.id.clock + at));
    if (offset >= item.length) return item;
    if ((characters.codePointAt(offset - 1) as number) <= 0xffff) return splitAt(offset).left as Y.Item;
    // Yjs would turn both halves of a pair into U+FFFD.
    if (offset + 1 < item.length) splitAt(offset + 1);
    const pair = splitAt(offset - 1);
    this.delete(pair);
    const halves = [offset - 1, offset].flatMap((at) => writeCharacters(characters[at]));
    return (this.insert(pair, halves, this.client(TYPING)) as Y.Item).left as Y.Item;
  }
}

/** The items of a type that a transaction added or deleted. */
export function changedItems(transaction: Y.Transaction, text: Y.Text): Y.Item[] {
  const items: Y.Item[] = [];
  const add = (struct: unknown): void => {
    if (struct instanceof Y.Item && struct.parent === text && struct.parentSub === null) items.push(struct);
  };
  for (const [client, end] of transaction.afterState) {
    const start = transaction.beforeState.get(client) ?? 0;
    const structs = transaction.doc.store.clients.get(client) as Y.Item[];
    if (end > start)
      for (let index = Y.findIndexSS(structs, start); index < structs.length; index++) add(structs[index]);
  }
  Y.iterateDeletedStructs(transaction, transaction.deleteSet, add);
  return items;
}
