import { DOCUMENT_FRAGMENT_NODE } from '../../core/node/constants.js';
import type { Splice } from '../../core/node/text.js';
import type { TreeNode, UserData } from '../../core/node/types.js';
import { ancestry, rootOf } from '../../core/util/walk.js';
import { sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import { Editor } from '../operations/editor.js';
import type { MarkChange } from '../operations/operation.js';
import { type Source, Weave } from './weave.js';

/** An editor that remembers where each node and character came from. */

export class Tracker extends Editor {
  readonly weave: Weave;
  /** What the next splice inserts or the next split begins, and at which piece. By default it is theirs. */
  next: { readonly source: Source; readonly index?: number } | null = null;
  /** Whether the changes that are made now are the ones that are rebased over. */
  isTheirTurn = false;
  /** What they put in, with the elements that they put something into. */
  private readonly theirNodes = new Map<Working, boolean>();
  readonly theirWrappers = new Set<Working>();
  /** What they moved among its own siblings. */
  readonly reordered = new Set<Working>();
  /** What they moved to another parent. */
  readonly arrived = new Set<Working>();
  /** The nodes that they changed something in. */
  private readonly touched = new Set<Working>();
  /** The children that a parent began with, once its list has changed. */
  private readonly firstChildren = new Map<Working, Working[]>();
  /** The parent that a node was first reached in, or `null` if it was inserted, once it may be elsewhere. */
  private readonly firstParents = new Map<Working, Working | null>();

  constructor(root: TreeNode, sourceOf: (text: Working) => Source) {
    super(root, { isLogged: true });
    this.weave = new Weave(sourceOf);
  }

  firstParentOf(node: Working): Working | null {
    return this.firstParents.has(node) ? (this.firstParents.get(node) as Working | null) : node.parent;
  }

  /** The part that a parent began with where `other` began in the other version. */
  firstPartOf(parent: Working, other: Working): Working {
    if (other.record.nodeType === DOCUMENT_FRAGMENT_NODE) return parent.content as Working;
    return (
      this.firstChildren.get(parent)?.[other.baseIndex] ?? (parent.children.at(other.baseIndex) as Working)
    );
  }

  isTheirs(node: Working): boolean {
    const way: Working[] = [];
    let at: Working | null = node;
    for (; at && !this.theirNodes.has(at); at = this.firstParentOf(at)) way.push(at);
    const isTheirs = at !== null && (this.theirNodes.get(at) as boolean);
    for (const inner of way) this.theirNodes.set(inner, isTheirs);
    return isTheirs;
  }

  has(node: Working): boolean {
    return rootOf(node) === this.root;
  }

  isTouched(node: Working): boolean {
    return this.touched.has(node);
  }

  private touch(node: Working): void {
    if (this.isTheirTurn) for (const outer of ancestry(node)) this.touched.add(outer);
  }

  private open(parent: Working): void {
    if (!this.firstChildren.has(parent)) this.firstChildren.set(parent, parent.children.all());
    this.touch(parent);
  }

  private depart(node: Working): void {
    this.open(node.parent as Working);
    this.firstParents.set(node, this.firstParentOf(node));
  }

  private bear(node: Working): void {
    if (this.firstParents.has(node)) return;
    this.firstParents.set(node, null);
    this.theirNodes.set(node, this.isTheirTurn);
  }

  private takeNext(): { readonly source: Source; readonly index?: number } {
    const next = this.next ?? { source: { isTheirs: this.isTheirTurn } };
    this.next = null;
    return next;
  }

  override insert(parent: Working, index: number, nodes: readonly Working[]): void {
    this.open(parent);
    for (const node of nodes) this.bear(node);
    super.insert(parent, index, nodes);
  }

  override remove(parent: Working, index: number, count: number): Working[] {
    this.open(parent);
    for (let i = 0; i < count; i++) this.depart(parent.children.at(index + i) as Working);
    return super.remove(parent, index, count);
  }

  override move(node: Working, parent: Working, index: number): void {
    this.depart(node);
    this.open(parent);
    if (this.isTheirTurn) {
      (node.parent === parent ? this.reordered : this.arrived).add(node);
      for (let at: Working | null = parent; at && this.isTheirs(at); at = at.parent)
        this.theirWrappers.add(at);
    }
    super.move(node, parent, index);
  }

  override splice(node: Working, splice: Splice, marks?: MarkChange): void {
    const { weave } = this;
    const { offset, count, inserted } = splice;
    const { source, index } = this.takeNext();
    const start = weave.indexAt(node, offset);
    const end = count > 0 ? weave.indexAt(node, offset + count) : start;
    for (const piece of weave.piecesOf(node).slice(start, end)) piece.isLive = false;
    if (inserted !== '') weave.add(node, count > 0 ? end : (index ?? end), source, inserted.length);
    this.touch(node);
    super.splice(node, splice, marks);
  }

  override split(node: Working, offset: number, userData?: UserData): Working {
    const { weave } = this;
    const { source, index = weave.indexAt(node, offset) } = this.takeNext();
    this.open(node.parent as Working);
    weave.add(node, index, source, 0);
    const second = super.split(node, offset, userData);
    this.firstParents.set(second, null);
    this.theirNodes.set(second, false);
    weave.handOver(node, index, second);
    return second;
  }

  override merge(node: Working): void {
    const second = sibling(node, 1) as Working;
    this.depart(second);
    this.weave.piecesOf(node);
    this.weave.handOver(second, 0, node);
    super.merge(node);
  }
}
