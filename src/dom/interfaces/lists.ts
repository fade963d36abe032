/** The DOM's lists. They hold no items, but ask their source each time, which is what makes them live. */

import { fail } from '../../node/errors.js';
import type { ElementNode, TreeNode } from '../../node/types.js';
import { failNoAttribute } from '../../tree/attributes.js';
import { nodeNameOf } from '../../tree/read.js';
import type { Working } from '../../tree/working.js';
import { byName, byNamespace, plainValue, removeAttribute } from '../attribute-list.js';
import { HANDLE, type Handle } from '../handle.js';
import { toNullable, toText } from '../idl.js';
import { setAttributeNode } from '../set-attribute.js';
import type { DraftElement } from './element.js';
import type { DraftNode } from './node.js';

const OWNER = Symbol('owner');
const NODES = Symbol('nodes');

interface Source<Item> {
  readonly length: number;
  at(index: number): Item | null | undefined;
}

function toIndex(key: string | symbol): number {
  const index = typeof key === 'string' && key.charCodeAt(0) <= 0x39 ? Number(key) : -1;
  return `${index >>> 0}` === key ? index : -1;
}

const INDEXING: ProxyHandler<IndexedList<unknown>> = {
  get(list, key) {
    const index = toIndex(key);
    if (index >= 0) return list.item(index) ?? undefined;
    if (key in list) return Reflect.get(list, key);
    const lookup = Reflect.get(list, 'namedItem') ?? Reflect.get(list, 'getNamedItem');
    return (typeof key === 'string' && lookup?.call(list, key)) || undefined;
  },
  has: (list, key) => key in list || (toIndex(key) >= 0 && toIndex(key) < list.length),
  ownKeys: (list) => [...Array.from(list.keys(), String), ...Reflect.ownKeys(list)],
  getOwnPropertyDescriptor(list, key) {
    const value = toIndex(key) >= 0 ? list.item(toIndex(key)) : null;
    return value === null
      ? Reflect.getOwnPropertyDescriptor(list, key)
      : { value, enumerable: true, configurable: true };
  },
};

/** Gives a list its `list[0]`, and its `list.name` if it has named items. */
export function indexed<List extends IndexedList<unknown>>(list: List): List {
  return new Proxy<List>(list, INDEXING);
}

export abstract class IndexedList<Item> implements Iterable<Item> {
  readonly [index: number]: Item;
  abstract readonly length: number;
  abstract item(index: number): Item | null;

  *keys(): IterableIterator<number> {
    for (let index = 0; index < this.length; index++) yield index;
  }

  *values(): IterableIterator<Item> {
    for (let index = 0, item = this.item(0); item !== null; item = this.item(++index)) yield item;
  }

  *entries(): IterableIterator<[number, Item]> {
    let index = 0;
    for (const item of this) yield [index++, item];
  }

  [Symbol.iterator](): IterableIterator<Item> {
    return this.values();
  }

  forEach(callback: (item: Item, index: number, list: this) => void, thisArg?: unknown): void {
    for (let index = 0, { length } = this; index < length; index++) {
      const item = this.item(index);
      if (item !== null) callback.call(thisArg, item, index, this);
    }
  }
}

/** The DOM's NodeList. */
export class DraftNodeList<Item extends DraftNode = DraftNode> extends IndexedList<Item> {
  declare protected readonly [OWNER]: Handle;
  declare private readonly [NODES]: Source<Working> | null;

  /** Without `nodes`, it is of the owner's children, whose list an attribute replaces with each new value. */
  constructor(owner: Handle, nodes: Source<Working> | null) {
    super();
    this[OWNER] = owner;
    this[NODES] = nodes;
  }

  get length(): number {
    return (this[NODES] ?? this[OWNER].working.children).length;
  }

  item(index: number): Item | null {
    return this[OWNER].faceOf((this[NODES] ?? this[OWNER].working.children).at(index >>> 0));
  }
}

/** The DOM's HTMLCollection. */
export class DraftCollection extends DraftNodeList<DraftElement> {
  namedItem(name: string): DraftElement | null {
    const hasName = (element: DraftElement): boolean =>
      element.id === name || plainValue(element[HANDLE], 'name') === name;
    return name === '' ? null : ([...this].find(hasName) ?? null);
  }
}

/** The DOM's NamedNodeMap. This one, of entities or notations, is read-only. */
export class DraftNamedNodeMap<Item extends DraftNode = DraftNode> extends DraftNodeList<Item> {
  getNamedItem(name: string): Item | null {
    return [...this].find((item) => nodeNameOf(item[HANDLE].record) === toText(name)) ?? null;
  }

  getNamedItemNS(namespace: string | null, localName: string): Item | null {
    return (
      [...this].find((item) => item.namespaceURI === toNullable(namespace) && item.localName === localName) ??
      null
    );
  }

  setNamedItem(_node: Item | TreeNode): Item | null {
    return failReadOnly();
  }

  setNamedItemNS(_node: Item | TreeNode): Item | null {
    return failReadOnly();
  }

  removeNamedItem(_name: string): Item {
    return failReadOnly();
  }

  removeNamedItemNS(_namespace: string | null, _localName: string): Item {
    return failReadOnly();
  }
}

function failReadOnly(): never {
  return fail('NoModificationAllowedError', "A document type's entities and notations are read-only");
}

/** The NamedNodeMap of an element's attributes. */
export class AttributeMap<Item extends DraftNode> extends DraftNamedNodeMap<Item> {
  override getNamedItem(name: string): Item | null {
    return this[OWNER].faceOf(byName(this[OWNER], toText(name)));
  }

  override getNamedItemNS(namespace: string | null, localName: string): Item | null {
    return this[OWNER].faceOf(byNamespace(this[OWNER], toNullable(namespace), toText(localName)));
  }

  override setNamedItem(node: Item | TreeNode): Item | null {
    return this[OWNER].faceOf(setAttributeNode(this[OWNER], node, 'nodeName'));
  }

  override setNamedItemNS(node: Item | TreeNode): Item | null {
    return this[OWNER].faceOf(setAttributeNode(this[OWNER], node, 'namespace'));
  }

  override removeNamedItem(name: string): Item {
    return takeOut(this[OWNER], this.getNamedItem(name), name);
  }

  override removeNamedItemNS(namespace: string | null, localName: string): Item {
    return takeOut(this[OWNER], this.getNamedItemNS(namespace, localName), localName);
  }
}

/** Removes an attribute that has to be there. */
export function takeOut<Item extends DraftNode>(element: Handle, attribute: Item | null, name: string): Item {
  element.edit();
  if (attribute?.[HANDLE].working.list !== element.working.attributes) {
    failNoAttribute(element.record as ElementNode, name);
  }
  removeAttribute(element, attribute[HANDLE].working);
  return attribute;
}
