/**
 * The working tree: a mutable tree with parent links over a frozen one, made lazily. It is what Roslyn and rowan call
 * the red tree over a green one, and it is changed copy-on-write, as an immer draft is.
 *
 * A record has no identity and no parent, which selectors, batches of operations and drafts all need. A `Working` node
 * has both. One is made for a record when it is first reached, so an edit pays only for its way down. Changes stay in
 * the working nodes until `snapshot()` turns them into records. The *parts* of a node are its children, its
 * attributes and a template's content.
 *
 * Invariants:
 * - `record` has the node's own fields as they are now: its name, data and so on. The nodes and marks in `record` may be
 *   out of date. Those are read from `children`, `attributes`, `content` and `text`.
 * - A node is dirty if something in it changed since its last snapshot. The ancestors of a dirty node are dirty, and
 *   each has its dirty parts in a list. The `record` of a node that is not dirty is right in full.
 * - A snapshot reuses what didn't change, and gives the original record if all changes have cancelled out.
 *
 * In `<r><a/><b>x</b></r>`, to change `x` makes working nodes for `r`, `b` and the text, and none for `a`. Setting the
 * text marks all three dirty. A snapshot of `r` then goes down the dirty lists and makes new records from the bottom up:
 * a text, a `b` and an `r`, whose first child is the old `a`. A hundred changes before it would cost the same three.
 *
 * Nothing here records a change or moves live ranges: `Editor` in `changes/operations` does, and its callers check the
 * DOM's rules. `navigation.ts` moves about in the tree, and `expansion-guard.ts` bounds its size.
 */

import { ATTRIBUTE_NODE, ELEMENT_NODE } from '../node/constants.js';
import { hasSameFields, isIdentical, partOf } from '../node/equality.js';
import { isReadOnly } from '../node/hierarchy.js';
import { childrenOf, list, revise, withAttributes, withChild, withChildren } from '../node/records.js';
import type { Rope } from '../node/rope.js';
import { UNKNOWN } from '../node/seal.js';
import { fittingMarks, marksOf, withData } from '../node/spelling.js';
import { ropeOf, withRope, withValueNodes } from '../node/text.js';
import type { AttributeNode, DataNode, ElementNode, Path, PathStep, TreeNode } from '../node/types.js';
import { type Cursor, failAtStep, indexOfStep, stepFor } from '../tree/cursor.js';
import { type Chunk, ChunkedList } from '../util/chunked-list.js';
import { isSameList, partitionPoint } from '../util/sequences.js';
import { ExpansionGuard } from './expansion-guard.js';

/** An item of a list: its index in the list's `base` until it is reached, and its working node from then on. */
type Slot = number | Working;

/** Beyond this many, inserting into the sorted array of a sparse list is too slow. */
const MAX_SPARSE = 256;
const NONE: Working[] = [];

/**
 * `[node]`, without a literal. V8 learns from a large search that the arrays of a literal live long, and from then on
 * makes them in the old generation. There a dead one keeps its whole working tree through every minor collection.
 */
const arrayOf = (...nodes: Working[]): Working[] => nodes;

function noteChunk(slot: Slot, chunk: Chunk<Slot>): void {
  if (slot instanceof Working) slot.chunk = chunk;
}

/**
 * A node's children, attributes, entities or notations, in one of two forms.
 *
 * It begins sparse: the frozen `base`, and the few items that were `reached`. So reaching one of 100,000 children copies
 * nothing. The first insertion or removal makes it dense, with a slot for each item in a `ChunkedList`.
 */
export class WorkingList {
  readonly owner: Working;
  /** The items that it began with. */
  readonly base: readonly TreeNode[];
  /** Counts insertions and removals. */
  revision = 0;
  /** While it is sparse, the working nodes that were made, sorted by `baseIndex`. */
  private reached: Working[] = NONE;
  /** Once it is dense, all the items. */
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
    if (this.slots) return this.slots.get(index);
    const position = this.positionInReached(index);
    return position < this.reached.length && this.reached[position].baseIndex === index
      ? this.reached[position]
      : index;
  }

  /** The position in `reached` that the item at an index has, or would have. */
  private positionInReached(index: number): number {
    const { reached } = this;
    const isPastAll = reached.length === 0 || reached[reached.length - 1].baseIndex < index;
    return isPastAll ? reached.length : partitionPoint(reached, (item) => item.baseIndex < index);
  }

  /** The `record` of the item at an index that is known to exist. It makes no working node. */
  recordAt(index: number): TreeNode {
    const slot = this.peek(index);
    return slot instanceof Working ? slot.record : this.base[slot];
  }

  /** Whether the item at an index that is known to exist is dirty. It makes no working node. */
  isDirtyAt(index: number): boolean {
    const slot = this.peek(index);
    return slot instanceof Working && slot.isDirty;
  }

  at(index: number): Working | null {
    if (!(index >= 0 && index < this.length)) return null;
    const slot = this.peek(index);
    if (slot instanceof Working) return slot;
    const item = this.owner.createPart(this.base[slot]);
    this.adopt(item);
    item.baseIndex = slot;
    if (this.slots) this.slots.set(index, item);
    else this.noteReached(item);
    return item;
  }

  private noteReached(item: Working): void {
    const { reached } = this;
    const position = this.positionInReached(item.baseIndex);
    if (reached === NONE) {
      this.reached = arrayOf(item);
    } else if (position === reached.length) {
      reached.push(item);
    } else {
      reached.splice(position, 0, item);
      if (reached.length > MAX_SPARSE) this.toChunkedList();
    }
  }

  all(): Working[] {
    const items: Working[] = [];
    for (let index = 0; index < this.length; index++) items.push(this.at(index) as Working);
    return items;
  }

  indexOf(item: Working): number {
    return this.slots ? this.slots.indexOf(item, item.chunk as Chunk<Slot>) : item.baseIndex;
  }

  /** Links an item to this list, when it is first reached and each time that it is inserted. */
  private adopt(item: Working): void {
    item.list = this;
    item.parent = this.owner;
    item.isLocked = this.owner.locksParts;
  }

  private toChunkedList(): ChunkedList<Slot> {
    const slots: Slot[] = new Array(this.base.length);
    for (let index = 0; index < slots.length; index++) slots[index] = index;
    for (const item of this.reached) slots[item.baseIndex] = item;
    this.reached = NONE;
    this.slots = new ChunkedList(slots, noteChunk);
    return this.slots;
  }

  /** Begins an insertion or removal: counts it, marks the owner dirty, and gives the dense form. */
  private restructure(): ChunkedList<Slot> {
    this.revision++;
    this.owner.markDirty();
    return this.slots ?? this.toChunkedList();
  }

  /** `item` must have no parent. To move one, `remove` it first, or it will be in both lists. */
  insert(index: number, item: Working): void {
    this.restructure().insert(index, item);
    this.adopt(item);
    if (item.isDirty) this.owner.addDirtyPart(item);
  }

  remove(index: number): Working {
    const item = this.at(index) as Working;
    this.restructure().remove(index);
    item.wasRemoved = true;
    item.list = null;
    item.parent = null;
    return item;
  }

  /** The one item whose record is not that in `base`, if the list is sparse and has just one such. */
  onlyChange(): Working | null {
    let only: Working | null = null;
    for (const item of this.reached) {
      if (item.record === this.base[item.baseIndex]) continue;
      if (only) return null;
      only = item;
    }
    return only;
  }

  /** How many items at the start, and then at the end, are those of `base` and were never changed or moved. */
  unchangedEnds(): [start: number, end: number] {
    const { base, length } = this;
    if (!this.slots) {
      const touched = this.reached.filter((item) => item.isTouched);
      return touched.length > 0
        ? [touched[0].baseIndex, length - 1 - touched[touched.length - 1].baseIndex]
        : [length, 0];
    }
    const indexes = this.slots.map((slot) => {
      if (!(slot instanceof Working)) return slot;
      return slot.baseParent === this.owner && !slot.isTouched && !slot.wasRemoved ? slot.baseIndex : -1;
    });
    let [start, end] = [0, 0];
    while (indexes[start] === start) start++;
    while (start + end < Math.min(length, base.length) && indexes[length - 1 - end] === base.length - 1 - end)
      end++;
    return [start, end];
  }

  /** The items' snapshots, or `base` itself if they are the same. */
  snapshots(): readonly TreeNode[] {
    for (const item of this.slots?.map((slot) => slot) ?? this.reached) {
      if (item instanceof Working) item.snapshot();
    }
    return this.records();
  }

  /** The items' records, or `base` itself if they are the same. */
  records(): readonly TreeNode[] {
    const { base } = this;
    if (this.slots) {
      const records = this.slots.map((slot) => (slot instanceof Working ? slot.record : base[slot]));
      return isSameList(records, base) ? base : records;
    }
    let copy: TreeNode[] | undefined;
    for (const { record, baseIndex } of this.reached) {
      if (record === base[baseIndex]) continue;
      copy ??= [...base];
      copy[baseIndex] = record;
    }
    return copy ?? base;
  }
}

/**
 * The ends of live ranges that are in a node, and its children with such ends in them. See
 * `changes/operations/anchors.ts`.
 */
export interface AnchorIndex {
  readonly anchors: Set<unknown>;
  readonly below: Set<Working>;
}

/** A node of the working tree. */
export class Working {
  record: TreeNode;
  /** The parent, an attribute's element, a content's template or an entity's document type. */
  parent: Working | null = null;
  /** The list that it is in. A root and a template's content have none. */
  list: WorkingList | null = null;
  /** The node that it was reached in, and its index in the `base` of that list. Both stay when it moves. */
  baseParent: Working | null = null;
  baseIndex = -1;
  /** Its chunk in a dense list, by which its index is found quickly. */
  chunk: Chunk<Slot> | null = null;
  /** Whether it is read-only, for being inside an entity or a reference to one. */
  isLocked = false;
  /** Whether something in it changed since the last snapshot. If so, that is true of its ancestors too. */
  isDirty = false;
  /** Whether it ever was dirty. */
  isTouched = false;
  /** Whether it was ever taken out of a list. */
  wasRemoved = false;
  /** What a higher layer keeps with this node: a draft keeps its handle here. */
  attachment: unknown = null;
  anchorIndex: AnchorIndex | null = null;
  /** The cursor that `cursorFor` made for it. */
  cursor: Cursor | null = null;
  /** What a snapshot gives back once all changes have cancelled out. */
  private readonly original: TreeNode;
  private dirtyParts: Working[] | null = null;
  private childList: WorkingList | null = null;
  private attributeList: WorkingList | null = null;
  private contentNode: Working | null = null;
  private rope: Rope | null = null;
  private guard: ExpansionGuard | null = null;

  constructor(record: TreeNode) {
    this.original = record;
    this.record = record;
  }

  /** The working node for a part that is reached for the first time. The caller links it to its parent. */
  createPart(record: TreeNode): Working {
    const part = new Working(record);
    this.guard ??= new ExpansionGuard(this.original);
    this.guard.count();
    part.guard = this.guard;
    part.baseParent = this;
    return part;
  }

  get index(): number {
    return this.list ? this.list.indexOf(this) : -1;
  }

  /** The way here from the top of its tree. */
  get path(): Path {
    const steps: PathStep[] = [];
    for (let at: Working = this; at.parent; at = at.parent) steps.push(stepFor(at.record, at.index));
    return list(steps.reverse());
  }

  /** Whether it is among its parent's children. */
  get isChild(): boolean {
    return this.list !== null && this.list === this.list.owner.childList;
  }

  /** Whether what is in it is read-only. */
  get locksParts(): boolean {
    return this.isLocked || isReadOnly(this.record);
  }

  get children(): WorkingList {
    this.childList ??= new WorkingList(this, childrenOf(this.record));
    return this.childList;
  }

  get attributes(): WorkingList {
    this.attributeList ??= new WorkingList(this, partOf(this.original, 'attributes'));
    return this.attributeList;
  }

  get content(): Working | null {
    const { content } = this.original as ElementNode;
    if (content && !this.contentNode) {
      this.contentNode = this.createPart(content);
      this.contentNode.parent = this;
      this.contentNode.isLocked = this.isLocked;
    }
    return this.contentNode;
  }

  /** The data of a node that has some, with its marks. */
  get text(): Rope {
    this.rope ??= ropeOf(this.record as DataNode);
    return this.rope;
  }

  set text(rope: Rope) {
    this.rope = rope;
    this.record = withData(this.record as DataNode, rope.data, this.record.spelling);
    this.markDirty();
  }

  /** Whether the record has spelling marks that `text` leaves out, as after `{ ...text, data }` with shorter data. */
  get hasStrayMarks(): boolean {
    const marks = marksOf(this.record);
    return !this.rope && fittingMarks(marks, (this.record as DataNode).data.length).length < marks.length;
  }

  /** The working node at a path from here. */
  descend(path: readonly PathStep[]): Working {
    let at: Working = this;
    path.forEach((step, depth) => {
      const items = typeof step === 'number' ? at.children : at.attributes;
      at =
        (step === 'content' ? at.content : items.at(indexOfStep(step))) ?? failAtStep(at.record, path, depth);
    });
    return at;
  }

  /** Changes this node's own fields. */
  update(change: (record: TreeNode) => TreeNode): void {
    this.record = change(this.rope ? this.snapshot() : this.record);
    this.rope = null;
    this.markDirty();
  }

  /** Replaces an attribute's record whole, and with it its children. */
  reset(attribute: AttributeNode): void {
    while (this.childList?.length) this.childList.remove(0);
    this.childList = null;
    this.update(() => attribute);
  }

  /** Marks it and its ancestors, up to one that is dirty already. */
  markDirty(): void {
    for (let at: Working | null = this; at && !at.isDirty; at = at.parent) {
      at.isDirty = true;
      at.isTouched = true;
      at.parent?.addDirtyPart(at);
    }
  }

  addDirtyPart(part: Working): void {
    if (this.dirtyParts) this.dirtyParts.push(part);
    else this.dirtyParts = arrayOf(part);
  }

  /** The frozen subtree as it is now. */
  snapshot(): TreeNode {
    if (!this.isDirty) return this.record;
    // Parents come before their parts. A part that was taken out since it was listed is passed over.
    const dirty: Working[] = [this];
    for (const node of dirty) {
      for (const part of node.dirtyParts ?? NONE) if (part.parent === node) dirty.push(part);
      node.dirtyParts = null;
    }
    for (const node of dirty.reverse()) {
      if (!node.isDirty) continue;
      node.record =
        node.record.nodeType === ATTRIBUTE_NODE ? node.withValue(node.record) : node.withSnapshots();
      node.isDirty = false;
    }
    return this.record;
  }

  /** An attribute's record, once the snapshots of its children are taken. */
  private withValue(attribute: AttributeNode): TreeNode {
    const before = childrenOf(attribute);
    const children = this.childList?.records() ?? before;
    const record = isSameList(children, before, isIdentical)
      ? attribute
      : withValueNodes(attribute, children);
    return isIdentical(record, this.original) ? this.original : record;
  }

  /** Any other record, once the snapshots of its parts are taken. */
  private withSnapshots(): TreeNode {
    const { original, childList, attributeList, contentNode, rope } = this;
    let record = rope ? withRope(this.record as DataNode, rope) : this.record;
    if (record !== original && hasSameFields(record, original)) record = original;
    // `withChild` tells the seal which one child changed, so that `normalize` can skip the others.
    const only = childList?.base === childrenOf(record) && childList.onlyChange();
    if (only) {
      record = withChild(record, only.baseIndex, only.record);
    } else if (childList) {
      const children = childList.records();
      if (children !== childrenOf(record)) record = withChildren(record, children, UNKNOWN);
    }
    if (record.nodeType !== ELEMENT_NODE) return record;
    const attributes = attributeList?.records() ?? record.attributes;
    if (attributes !== record.attributes) record = withAttributes(record, attributes as AttributeNode[]);
    const content = (contentNode?.record ?? record.content) as ElementNode['content'];
    return content === record.content ? record : revise(record, { content });
  }
}
