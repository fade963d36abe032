import { visitPreorder } from './walk.js';

/** A stretch of the list. An item may remember its chunk, to be found without a search of the whole. */
export interface Chunk<T> {
  parent: Chunk<T> | null;
  /** How many items are in it. */
  length: number;
  /** A leaf has `items`, and any other chunk has `parts`. The other list is empty. */
  readonly items: T[];
  readonly parts: Chunk<T>[];
}

/** How many items a new leaf has, and how many parts another new chunk. One that grows to twice that is halved. */
const LEAF_SIZE = 64;
const FAN_OUT = 16;

function branchOf<T>(parts: Chunk<T>[]): Chunk<T> {
  const branch: Chunk<T> = { parent: null, length: 0, items: [], parts };
  for (const part of parts) {
    part.parent = branch;
    branch.length += part.length;
  }
  return branch;
}

/** A list cut into slices of one size. An empty list gives one empty slice. */
function slices<T>(items: readonly T[], size: number): T[][] {
  const result = [items.slice(0, size)];
  for (let start = size; start < items.length; start += size) result.push(items.slice(start, start + size));
  return result;
}

/**
 * A counted B-tree: the items are in short arrays at the leaves, and each chunk knows how many are below it. So to
 * insert, remove, find an index's item or find an item's index takes logarithmic time. A chunk that gets empty is
 * dropped, and small ones are not merged.
 */
export class ChunkedList<T> {
  private root: Chunk<T>;
  /** The leaf that was used last, and the index of its first item: the next use is mostly in the same. */
  private finger: Chunk<T> | null = null;
  private start = 0;

  /** `place` hears of every item that comes into a leaf. */
  constructor(
    items: readonly T[],
    private readonly place: (item: T, chunk: Chunk<T>) => void,
  ) {
    let level = slices(items, LEAF_SIZE).map((slice) => this.leafOf(slice));
    while (level.length > 1) level = slices(level, FAN_OUT).map(branchOf);
    this.root = level[0];
  }

  get length(): number {
    return this.root.length;
  }

  private leafOf(items: T[]): Chunk<T> {
    const leaf: Chunk<T> = { parent: null, length: items.length, items, parts: [] };
    for (const item of items) this.place(item, leaf);
    return leaf;
  }

  /** Moves the finger to the leaf that holds an index, or for the length to the last. */
  private seek(index: number): Chunk<T> {
    const { finger } = this;
    if (finger && index >= this.start && index < this.start + finger.length) return finger;
    let chunk = this.root;
    this.start = 0;
    while (chunk.parts.length > 0) {
      const { parts } = chunk;
      let at = 0;
      while (at < parts.length - 1 && index >= this.start + parts[at].length)
        this.start += parts[at++].length;
      chunk = parts[at];
    }
    this.finger = chunk;
    return chunk;
  }

  get(index: number): T {
    const leaf = this.seek(index);
    return leaf.items[index - this.start];
  }

  set(index: number, item: T): void {
    const leaf = this.seek(index);
    leaf.items[index - this.start] = item;
    this.place(item, leaf);
  }

  /** The index of an item, given the leaf that it was last placed in. */
  indexOf(item: T, leaf: Chunk<T>): number {
    if (leaf !== this.finger) {
      this.finger = leaf;
      this.start = 0;
      for (let chunk = leaf; chunk.parent; chunk = chunk.parent) {
        const { parts } = chunk.parent;
        for (let at = 0; parts[at] !== chunk; at++) this.start += parts[at].length;
      }
    }
    return this.start + leaf.items.indexOf(item);
  }

  insert(index: number, item: T): void {
    const leaf = this.seek(index);
    leaf.items.splice(index - this.start, 0, item);
    this.place(item, leaf);
    for (let chunk: Chunk<T> | null = leaf; chunk; chunk = chunk.parent) chunk.length++;
    if (leaf.length >= 2 * LEAF_SIZE) this.splitOff(leaf, this.leafOf(leaf.items.splice(LEAF_SIZE)));
  }

  /** Puts the second half of a chunk after it, and halves the parent in turn if that is full. */
  private splitOff(chunk: Chunk<T>, half: Chunk<T>): void {
    const { parent } = chunk;
    chunk.length -= half.length;
    if (!parent) {
      this.root = branchOf([chunk, half]);
      return;
    }
    half.parent = parent;
    parent.parts.splice(parent.parts.indexOf(chunk) + 1, 0, half);
    if (parent.parts.length >= 2 * FAN_OUT) this.splitOff(parent, branchOf(parent.parts.splice(FAN_OUT)));
  }

  remove(index: number): void {
    const leaf = this.seek(index);
    leaf.items.splice(index - this.start, 1);
    for (let chunk: Chunk<T> | null = leaf; chunk; chunk = chunk.parent) {
      if (--chunk.length === 0) chunk.parent?.parts.splice(chunk.parent.parts.indexOf(chunk), 1);
    }
  }

  map<U>(convert: (item: T) => U): U[] {
    const result: U[] = [];
    visitPreorder([this.root], ({ items, parts }) => {
      for (const item of items) result.push(convert(item));
      return parts;
    });
    return result;
  }
}
