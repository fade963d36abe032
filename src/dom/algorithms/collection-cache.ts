import type { Change, Editor } from '../../changes/operations/editor.js';
import { DOCUMENT_POSITION_PRECEDING, ELEMENT_NODE } from '../../core/node/constants.js';
import { type Chunk, ChunkedList } from '../../core/util/chunked-list.js';
import { partitionPoint } from '../../core/util/sequences.js';
import { childElements, holderOf, isInclusiveAncestor, positionOf } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import type { Query } from '../../query/relations.js';
import { findBelow } from '../../query/search.js';
import type { Handle } from './handle.js';

/**
 * The elements that a live collection, such as `children` or `getElementsByTagName('a')`, has now.
 *
 * It searches once. After that it reads the editor's journal of changed elements, and tests only those again. So
 * `while (list.length) list[0].remove()` doesn't search the tree at each step.
 */
export class CollectionCache {
  private found!: ChunkedList<Working>;
  /** The chunk of `found` that each element is in, by which its index is found without a search. */
  private chunks = new Map<Working, Chunk<Working>>();
  /** The editor whose journal was read. It changes when the root is adopted into another draft. */
  private editor: Editor | null = null;
  /** How many entries of the journal `found` accounts for. */
  private journalLength = 0;

  /** Searches the descendants with a `query`, and without one takes the children. */
  constructor(
    private readonly root: Handle,
    private readonly query: Query | null,
  ) {}

  get length(): number {
    return this.current().length;
  }

  at(index: number): Working | null {
    return index < this.length ? this.found.get(index) : null;
  }

  private current(): ChunkedList<Working> {
    const { editor } = this.root.session;
    editor.journal ??= [];
    const { journal } = editor;
    if (
      editor !== this.editor ||
      (journal.length > this.journalLength && !this.applyChanges(journal.slice(this.journalLength)))
    ) {
      const { working } = this.root;
      this.chunks = new Map();
      this.found = new ChunkedList(
        this.query ? findBelow(working, this.query) : childElements(working),
        (element, chunk) => {
          this.chunks.set(element, chunk);
        },
      );
    }
    this.editor = editor;
    this.journalLength = journal.length;
    return this.found;
  }

  private belongs(element: Working): boolean {
    const { working } = this.root;
    if (!this.query) return holderOf(element) === working;
    return element !== working && this.query.test(element) && isInclusiveAncestor(working, element);
  }

  /** Brings the list up to date. False if a new search is needed, or is cheaper. */
  private applyChanges(changes: readonly Change[]): boolean {
    const { found, chunks } = this;
    if (changes.length > 16 + found.length) return false;
    const added = new Set<Working>();
    for (const { node, kind } of changes) {
      const isMoved = kind === 'moved';
      const isElement = node.record.nodeType === ELEMENT_NODE;
      const inside = isMoved && (this.query || !isElement) ? findBelow(node, { test: () => true }) : [];
      for (const element of isElement ? [node, ...inside] : inside) {
        const chunk = chunks.get(element);
        const belongs = this.belongs(element);
        if (chunk && (isMoved || !belongs)) {
          found.remove(found.indexOf(element, chunk));
          chunks.delete(element);
        }
        if (belongs && !chunks.has(element)) added.add(element);
      }
    }
    for (const element of added) found.insert(this.insertionIndex(element), element);
    return true;
  }

  /** Where an element belongs in document order. Most are added at one end, so those are tried first. */
  private insertionIndex(element: Working): number {
    const comesBefore = (index: number): boolean =>
      (positionOf(element, this.found.get(index)) & DOCUMENT_POSITION_PRECEDING) > 0;
    const { length } = this.found;
    if (length === 0 || comesBefore(length - 1)) return length;
    return comesBefore(0) ? partitionPoint({ length }, (_, index) => comesBefore(index)) : 0;
  }
}
