/**
 * A mutable tree over a frozen one, made only as far as it is reached.
 *
 * A working node has an identity and knows its parent, which selectors, batches of operations and
 * drafts all need. Changes stay in it until a snapshot turns them into records, which copies each
 * touched list once and gives back the old record for whatever ended up unchanged.
 */
import { ATTRIBUTE_NODE, DOCUMENT_FRAGMENT_NODE, ELEMENT_NODE } from '../node/constants.js';
import { hasSameFields, partOf } from '../node/equality.js';
import { isReadOnly } from '../node/hierarchy.js';
import { childrenOf, EMPTY, revise, withAttributes, withChild } from '../node/records.js';
import type { AttributeNode, ElementNode, PathStep, TreeNode } from '../node/types.js';
import { setChildren } from './children.js';
import { type Chunk, ChunkedList } from './chunked-list.js';
import { type Cursor, failAtStep, indexOfStep } from './cursor.js';

type Slot = TreeNode | Working;

const FEW = 256;

function remember(slot: Slot, chunk: Chunk<Slot>): void {
  if (slot instanceof Working) slot.chunk = chunk;
}

/** A node's children, attributes, entities or notations. */
export class WorkingList {
  readonly owner: Working;
  readonly base: readonly TreeNode[];
  /** Counts insertions and removals. */
  revision = 0;
  /** The items that were reached, by index, for as long as they are few and none was inserted or removed. */
  private reached: Map<number, Working> | null = null;
  /** All the items, from then on. */
  private slots: ChunkedList<Slot> | null = null;

  constructor(owner: Working, base: readonly TreeNode[]) {
    this.owner = owner;
    this.base = base;
  }

  get length(): number {
    return (this.slots ?? this.base).length;
  }

  /** The item at an index that is known to exist, without making a working node for it. */
  private peek(index: number): Slot {
    return this.slots ? this.slots.get(index) : (this.reached?.get(index) ?? this.base[index]);
  }

  /** The fields of the item at an index that is known to exist. */
  recordAt(index: number): TreeNode {
    const slot = this.peek(index);
    return slot instanceof Working ? slot.record : slot;
  }

  at(index: number): Working | null {
    if (!(index >= 0 && index < this.length)) return null;
    const slot = this.peek(index);
    if (slot instanceof Working) return slot;
    const item = new Working(slot);
    this.adopt(item);
    if (this.slots) {
      this.slots.set(index, item);
    } else {
      item.baseIndex = index;
      this.reached ??= new Map();
      if (this.reached.set(index, item).size > FEW + this.base.length / 16) this.unfold();
    }
    return item;
  }

  all(): Working[] {
    const items: Working[] = [];
    for (let index = 0; index < this.length; index++) items.push(this.at(index) as Working);
    return items;
  }

  indexOf(item: Working): number {
    return this.slots ? this.slots.indexOf(item, item.chunk as Chunk<Slot>) : item.baseIndex;
  }

  private adopt(item: Working): void {
    item.list = this;
    item.parent = this.owner;
    item.isLocked = this.owner.locksParts;
  }

  private unfold(): ChunkedList<Slot> {
    const slots: Slot[] = [...this.base];
    for (const [index, item] of this.reached ?? []) slots[index] = item;
    this.reached = null;
    this.slots = new ChunkedList(slots, remember);
    return this.slots;
  }

  private restructure(): ChunkedList<Slot> {
    this.revision++;
    this.owner.touch();
    return this.slots ?? this.unfold();
  }

  insert(index: number, item: Working): void {
    this.restructure().insert(index, item);
    this.adopt(item);
    if (item.isStale) this.owner.noteStale(item);
  }

  remove(index: number): Working {
    const item = this.at(index) as Working;
    this.restructure().remove(index);
    item.list = null;
    item.parent = null;
    return item;
  }

  /** The one item that differs from the base, if the list is otherwise as it was. */
  onlyChange(): Working | null {
    let only: Working | null = null;
    for (const item of this.reached?.values() ?? []) {
      if (item.record === item.base) continue;
      if (only) return null;
      only = item;
    }
    return only;
  }

  /** The items' records, or `base` itself if they are the same. */
  records(): readonly TreeNode[] {
    const { base } = this;
    if (this.slots) {
      const records = this.slots.map((slot) => (slot instanceof Working ? slot.record : slot));
      return records.length === base.length && records.every((record, i) => record === base[i])
        ? base
        : records;
    }
    let copy: TreeNode[] | undefined;
    for (const [index, item] of this.reached ?? []) {
      if (item.record === item.base) continue;
      copy ??= [...base];
      copy[index] = item.record;
    }
    return copy ?? base;
  }
}

export class Working implements Cursor {
  /** The record that this node began as. */
  readonly base: TreeNode;
  /** Its fields as they are now. The nodes in them are out of date while `isStale`. */
  record: TreeNode;
  /** The parent, an attribute's element, a content's template or an entity's document type. */
  parent: Working | null = null;
  list: WorkingList | null = null;
  baseIndex = -1;
  chunk: Chunk<Slot> | null = null;
  /** Whether it is inside an entity or a reference to one. */
  isLocked = false;
  /** Whether something in it changed since the last snapshot. If so, that is true of its ancestors too. */
  isStale = false;
  /** Whatever a higher layer keeps with this node. */
  companion: unknown = null;
  /** The base with this node's own changes, and none of those to the nodes in it. */
  private head: TreeNode;
  private staleParts: Working[] | null = null;
  private childList: WorkingList | null = null;
  private attributeList: WorkingList | null = null;
  private contentNode: Working | null = null;

  constructor(record: TreeNode) {
    this.base = record;
    this.head = record;
    this.record = record;
  }

  /** The record with its attributes up to date, which is all that the rules for cursors look at. */
  get node(): TreeNode {
    if (!this.isStale) return this.record;
    if (this.record.nodeType === ATTRIBUTE_NODE) return this.snapshot();
    if (!this.attributeList) return this.record;
    for (const part of this.staleParts ?? []) if (part.list === this.attributeList) part.snapshot();
    return { ...this.record, attributes: this.attributeList.records() } as TreeNode;
  }

  get index(): number {
    return this.list ? this.list.indexOf(this) : -1;
  }

  /** Whether it is among its parent's children. */
  get isChild(): boolean {
    return this.list !== null && this.list === this.list.owner.childList;
  }

  get locksParts(): boolean {
    return this.isLocked || isReadOnly(this.record);
  }

  get children(): WorkingList {
    this.childList ??= new WorkingList(this, childrenOf(this.head));
    return this.childList;
  }

  get attributes(): WorkingList {
    this.attributeList ??= new WorkingList(this, partOf(this.base, 'attributes'));
    return this.attributeList;
  }

  get content(): Working | null {
    const { content } = this.base as ElementNode;
    if (content && !this.contentNode) {
      this.contentNode = new Working(content);
      this.contentNode.parent = this;
      this.contentNode.isLocked = this.isLocked;
    }
    return this.contentNode;
  }

  /** The working node at a path from here. */
  descend(path: readonly PathStep[]): Working {
    let at: Working = this;
    path.forEach((step, depth) => {
      const list = typeof step === 'number' ? at.children : at.attributes;
      at =
        (step === 'content' ? at.content : list.at(indexOfStep(step))) ?? failAtStep(at.record, path, depth);
    });
    return at;
  }

  /** Changes this node's own fields. */
  update(change: (record: TreeNode) => TreeNode): void {
    this.head = change(this.head);
    this.record = this.head;
    this.touch();
  }

  /** Replaces an attribute's record whole, and with it its children. */
  reset(attribute: AttributeNode): void {
    while (this.childList?.length) this.childList.remove(0);
    this.childList = null;
    this.update(() => attribute);
  }

  touch(): void {
    for (let at: Working | null = this; at && !at.isStale; at = at.parent) {
      at.isStale = true;
      at.parent?.noteStale(at);
    }
  }

  noteStale(part: Working): void {
    if (this.staleParts) this.staleParts.push(part);
    else this.staleParts = [part];
  }

  /** The frozen subtree as it is now. */
  snapshot(): TreeNode {
    if (!this.isStale) return this.record;
    const stale: Working[] = [this];
    for (const node of stale) {
      for (const part of node.staleParts ?? EMPTY) if (part.parent === node) stale.push(part);
      node.staleParts = null;
    }
    for (let i = stale.length - 1; i >= 0; i--) if (stale[i].isStale) stale[i].refresh();
    return this.record;
  }

  /** Builds the record from the head and the parts, which are up to date. */
  private refresh(): void {
    const { base, head, childList, attributeList, contentNode } = this;
    const isUnchanged =
      head === base ||
      (hasSameFields(head, base) && Reflect.get(head, 'childNodes') === Reflect.get(base, 'childNodes'));
    let record = isUnchanged ? base : head;
    const only = record.nodeType === ATTRIBUTE_NODE ? null : childList?.onlyChange();
    if (only) {
      record = withChild(record, only.baseIndex, only.record);
    } else if (childList) {
      const children = childList.records();
      if (children !== childList.base) record = setChildren(record, children);
    }
    if (record.nodeType === ELEMENT_NODE) {
      const attributes = attributeList?.records() ?? record.attributes;
      if (attributes !== record.attributes) record = withAttributes(record, attributes as AttributeNode[]);
      const content = contentNode?.record;
      if (content?.nodeType === DOCUMENT_FRAGMENT_NODE && content !== record.content) {
        record = revise(record, { content });
      }
    }
    this.record = record;
    this.isStale = false;
  }
}
