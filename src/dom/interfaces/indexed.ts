/**
 * Web IDL's lists, with their `list[0]` and `list.name`. A list holds no items, but asks its source each time,
 * which is what makes it live.
 */

import { type Class, checkConstruction, defineInterface } from './web-idl.js';

export const SOURCE = Symbol('source');

/** Where a list gets its items from. Each kind of list has a subclass. */
export abstract class ListSource<Item> {
  abstract readonly length: number;

  abstract at(index: number): Item | null;

  /** The names under which items are properties too. */
  names(): string[] {
    return [];
  }

  named(_name: string): Item | null {
    return null;
  }
}

type Key = string | symbol;

/** The array index that a key spells, or -1. `'1'` is one, and `'01'` is not. */
function toIndex(key: Key): number {
  const index = typeof key === 'string' && key.charCodeAt(0) <= 0x39 ? Number(key) : -1;
  return index < 2 ** 32 - 1 && `${index >>> 0}` === key ? index : -1;
}

/** Makes a list's items its read-only properties: Web IDL's "legacy platform object" with getters and no setters. */
class ListProxyHandler implements ProxyHandler<object> {
  readonly list: object;

  constructor(
    target: object,
    private readonly source: ListSource<unknown>,
  ) {
    this.list = new Proxy(target, this);
  }

  /** A member, or a property that the user added, hides an item of the same name. */
  private item(target: object, key: Key): unknown {
    const index = toIndex(key);
    if (index >= 0) return this.source.at(index);
    return typeof key === 'symbol' || key in target ? null : this.source.named(key);
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (key === SOURCE) return receiver === this.list ? this.source : undefined;
    return this.item(target, key) ?? Reflect.get(target, key, receiver);
  }

  has(target: object, key: Key): boolean {
    return key in target || this.item(target, key) !== null;
  }

  ownKeys(target: object): Key[] {
    const names = [...new Set(this.source.names())].filter((name) => toIndex(name) < 0 && !(name in target));
    return [
      ...Array.from({ length: this.source.length }, (_, index) => `${index}`),
      ...names,
      ...Reflect.ownKeys(target),
    ];
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    const value = this.item(target, key);
    if (value === null) return Reflect.getOwnPropertyDescriptor(target, key);
    return { value, writable: false, enumerable: toIndex(key) >= 0, configurable: true };
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const isTaken =
      toIndex(key) >= 0 ||
      (typeof key === 'string' && !Object.hasOwn(target, key) && this.source.named(key) !== null);
    return !isTaken && Reflect.defineProperty(target, key, descriptor);
  }

  deleteProperty(target: object, key: Key): boolean {
    return this.item(target, key) === null && Reflect.deleteProperty(target, key);
  }

  preventExtensions(): boolean {
    return false;
  }
}

export interface IndexedList<Item> extends Iterable<Item> {
  /** The indexes, from 0. */
  keys(): IterableIterator<number>;
  /** The items in order, as `for...of` gives them. */
  values(): IterableIterator<Item>;
  /** Each index with its item. */
  entries(): IterableIterator<[number, Item]>;
  [Symbol.iterator](): IterableIterator<Item>;
  forEach(callback: (item: Item, index: number, list: this) => void, thisArg?: unknown): void;
}

/** The members that all lists share. Its constructor gives a proxy, which answers `list[0]` and `list.name`. */
export abstract class IndexedList<Item, OwnSource extends ListSource<Item> = ListSource<Item>> {
  readonly [index: number]: Item;
  declare readonly [SOURCE]: OwnSource;

  constructor(source: OwnSource) {
    checkConstruction(new.target, source instanceof ListSource);
    // biome-ignore lint/correctness/noConstructorReturn: the list is the proxy
    return new ListProxyHandler(this, source).list as this;
  }

  /** How many items there are now. In a live list it changes with the tree. */
  get length(): number {
    return this[SOURCE].length;
  }

  /** The item at an index, or `null` past the end, where `list[index]` is `undefined`. */
  item(index: number): Item | null {
    return this[SOURCE].at(index >>> 0);
  }
}

/** Makes a list class an interface of its own, with the iterators of an array. */
export function defineList(target: Class, name: string): void {
  defineInterface(target, name, { includes: [IndexedList] });
  const { keys, values, entries, forEach } = Array.prototype;
  Object.assign(Object.setPrototypeOf(target.prototype, Object.prototype), {
    keys,
    values,
    entries,
    forEach,
  });
  Object.defineProperty(target.prototype, Symbol.iterator, {
    value: values,
    writable: true,
    configurable: true,
  });
}
