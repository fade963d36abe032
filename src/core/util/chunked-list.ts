/** A stretch of the list. An item may remember its chunk, to be found without a search of the whole. */
export type Chunk<T> = T[];

const CHUNK_SIZE = 64;

/**
 * An unrolled list with a finger: short arrays in a row, and a note of the one that was used last. Inserting or removing
 * moves only the items of one chunk, and a use near the last one or near an end finds its chunk at once.
 */
export class ChunkedList<T> {
  length: number;
  private chunks: Chunk<T>[];
  /** The chunk that was used last, and the index of its first item: the next use is mostly nearby. */
  private finger = 0;
  private start = 0;
  private readonly place: (item: T, chunk: Chunk<T>) => void;

  /** `place` hears of every item that comes into a chunk. */
  constructor(items: T[], place: (item: T, chunk: Chunk<T>) => void) {
    this.place = place;
    this.length = items.length;
    this.chunks = this.cut(items);
  }

  private cut(items: T[]): Chunk<T>[] {
    const chunks: Chunk<T>[] = [];
    for (let start = 0; start === 0 || start < items.length; start += CHUNK_SIZE) {
      const chunk = items.slice(start, start + CHUNK_SIZE);
      for (const item of chunk) this.place(item, chunk);
      chunks.push(chunk);
    }
    return chunks;
  }

  private jumpTo(end: 'first' | 'last'): void {
    this.finger = end === 'last' ? this.chunks.length - 1 : 0;
    this.start = end === 'last' ? this.length - this.chunks[this.finger].length : 0;
  }

  private step(direction: number): void {
    if (direction > 0) this.start += this.chunks[this.finger++].length;
    else this.start -= this.chunks[--this.finger].length;
  }

  /** Moves the finger to the chunk that holds an index, or for the length to the last. */
  private seek(index: number): Chunk<T> {
    if (index < this.start - index) this.jumpTo('first');
    else if (this.length - index < index - this.start) this.jumpTo('last');
    while (index < this.start) this.step(-1);
    while (index >= this.start + this.chunks[this.finger].length && this.finger < this.chunks.length - 1) {
      this.step(1);
    }
    return this.chunks[this.finger];
  }

  get(index: number): T {
    const chunk = this.seek(index);
    return chunk[index - this.start];
  }

  set(index: number, item: T): void {
    const chunk = this.seek(index);
    chunk[index - this.start] = item;
    this.place(item, chunk);
  }

  /** The index of an item, given the chunk that it was last placed in. */
  indexOf(item: T, chunk: Chunk<T>): number {
    const { chunks } = this;
    if (chunk === chunks[0] || chunk === chunks[chunks.length - 1])
      this.jumpTo(chunk === chunks[0] ? 'first' : 'last');
    // Searches outwards from the finger: 0, 1, -1, 2, -2 and so on.
    let distance = 0;
    while (chunks[this.finger + distance] !== chunk) distance = distance > 0 ? -distance : 1 - distance;
    for (let steps = Math.abs(distance); steps > 0; steps--) this.step(distance);
    return this.start + chunk.indexOf(item);
  }

  insert(index: number, item: T): void {
    const chunk = this.seek(index);
    chunk.splice(index - this.start, 0, item);
    this.place(item, chunk);
    this.length++;
    if (chunk.length >= 2 * CHUNK_SIZE) this.chunks.splice(this.finger, 1, ...this.cut(chunk));
  }

  remove(index: number): void {
    const chunk = this.seek(index);
    chunk.splice(index - this.start, 1);
    this.length--;
    if (chunk.length > 0 || this.chunks.length === 1) return;
    this.chunks.splice(this.finger, 1);
    if (this.finger === this.chunks.length) this.jumpTo('last');
  }

  map<U>(convert: (item: T) => U): U[] {
    const result: U[] = [];
    for (const chunk of this.chunks) for (const item of chunk) result.push(convert(item));
    return result;
  }
}
