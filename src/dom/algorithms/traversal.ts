/** The DOM Standard's traversal: what a TreeWalker and a NodeIterator do inside. */

import { expectFunction } from '../../core/node/arguments.js';
import { fail } from '../../core/node/errors.js';
import { type Direction, isInclusiveAncestor, parentOf, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import type { AnyDraftNode, Handle } from './handle.js';
import { HandleAnchor, lengthOf } from './ranges.js';

export const FILTER_ACCEPT = 1;
export const FILTER_REJECT = 2;
export const FILTER_SKIP = 3;

/** The first child, or going backwards the last. */
function childAtEdge(node: Working, direction: Direction): Working | null {
  return 'data' in node.record || lengthOf(node) === 0
    ? null
    : node.children.at(direction > 0 ? 0 : node.children.length - 1);
}

/** The node after all that is in `node`, within `root`. */
function afterSubtree(node: Working, root: Working): Working | null {
  for (let at: Working | null = node; at && at !== root; at = parentOf(at)) {
    const next = sibling(at, 1);
    if (next) return next;
  }
  return null;
}

const following = (node: Working, root: Working): Working | null =>
  childAtEdge(node, 1) ?? afterSubtree(node, root);

function preceding(node: Working, root: Working): Working | null {
  if (node === root) return null;
  let found = parentOf(node);
  for (let at = sibling(node, -1); at; at = childAtEdge(at, -1)) found = at;
  return found;
}

/** What a TreeWalker and a NodeIterator have in common: a root, and a filter of the nodes below it. */
export class TraversalState {
  private isActive = false;

  /** `filter` is a function or an object with `acceptNode`, which is looked up at each call. */
  constructor(
    readonly root: Handle,
    readonly whatToShow: number,
    readonly filter: object | null,
  ) {}

  /** The standard's "filter": `FILTER_ACCEPT`, `FILTER_REJECT` or `FILTER_SKIP`. */
  runFilter(node: Handle): number {
    const { filter } = this;
    if (this.isActive) fail('InvalidStateError', "A filter can't move the walker or iterator that called it");
    if ((this.whatToShow & (1 << (node.record.nodeType - 1))) === 0) return FILTER_SKIP;
    if (!filter) return FILTER_ACCEPT;
    this.isActive = true;
    try {
      if (typeof filter === 'function') return filter(node.draftNode) & 0xffff;
      const { acceptNode } = filter as { acceptNode: (node: AnyDraftNode) => number };
      expectFunction(acceptNode, "the filter's acceptNode");
      return acceptNode.call(filter, node.draftNode) & 0xffff;
    } finally {
      this.isActive = false;
    }
  }
}

/** An iterator's place: just before or just after a node. It is an anchor, so it hears when that node is removed. */
class NodePointer extends HandleAnchor {
  constructor(
    handle: Handle,
    public isBefore: boolean,
    private readonly root: Working,
  ) {
    super({ handle, offset: 0 });
  }

  /** The "NodeIterator pre-remove steps". */
  override leave(child: Working): void {
    if (isInclusiveAncestor(child, this.root)) return;
    const next = this.isBefore ? afterSubtree(child, this.root) : null;
    this.isBefore = next !== null;
    this.moveTo(next ?? (preceding(child, this.root) as Working), 0);
  }

  override join(): void {
    this.leave(this.node);
  }

  /** Goes past one node, which it is then beside. False at the end. */
  pass(direction: Direction): boolean {
    const next =
      this.isBefore === direction > 0
        ? this.node
        : (direction > 0 ? following : preceding)(this.node, this.root);
    if (!next) return false;
    this.moveTo(next, 0);
    this.isBefore = direction < 0;
    return true;
  }
}

/** The state of a NodeIterator, and the standard's "traverse". */
export class NodeIteratorState extends TraversalState {
  reference = new NodePointer(this.root, true, this.root.working);

  traverse(direction: Direction): Handle | null {
    // The candidate is anchored too, since a filter may remove it.
    let candidate = new NodePointer(this.reference.handle, this.reference.isBefore, this.root.working);
    try {
      while (candidate.pass(direction)) {
        const { handle } = candidate;
        if (this.runFilter(handle) !== FILTER_ACCEPT) continue;
        [this.reference, candidate] = [candidate, this.reference];
        return handle;
      }
      return null;
    } finally {
      candidate.release();
    }
  }
}

/** The state of a TreeWalker. Each `to...` method moves `current`, and says whether there was a node to move to. */
export class TreeWalkerState extends TraversalState {
  current = this.root;

  /** Makes a node the current one if the filter accepts it, and gives the filter's result. */
  private moveIfAccepted(node: Working): number {
    const handle = this.current.handleOf(node);
    const result = this.runFilter(handle);
    if (result === FILTER_ACCEPT) this.current = handle;
    return result;
  }

  toParent(): boolean {
    for (let at: Working | null = this.current.working; at && at !== this.root.working; ) {
      at = parentOf(at);
      if (at && this.moveIfAccepted(at) === FILTER_ACCEPT) return true;
    }
    return false;
  }

  /** "Traverse children". */
  toChild(direction: Direction): boolean {
    for (let at = childAtEdge(this.current.working, direction); at; ) {
      const result = this.moveIfAccepted(at);
      if (result === FILTER_ACCEPT) return true;
      let next: Working | null =
        (result === FILTER_SKIP ? childAtEdge(at, direction) : null) ?? sibling(at, direction);
      while (!next) {
        at = parentOf(at as Working);
        if (!at || at === this.root.working || at === this.current.working) return false;
        next = sibling(at, direction);
      }
      at = next;
    }
    return false;
  }

  /** "Traverse siblings". */
  toSibling(direction: Direction): boolean {
    for (let at: Working | null = this.current.working; at !== this.root.working; ) {
      for (let next = sibling(at, direction); next; ) {
        at = next;
        const result = this.moveIfAccepted(at);
        if (result === FILTER_ACCEPT) return true;
        next = (result === FILTER_REJECT ? null : childAtEdge(at, direction)) ?? sibling(at, direction);
      }
      at = parentOf(at);
      if (!at || at === this.root.working || this.runFilter(this.current.handleOf(at)) === FILTER_ACCEPT)
        break;
    }
    return false;
  }

  toPrevious(): boolean {
    for (let at: Working | null = this.current.working; at !== this.root.working; ) {
      for (let next = sibling(at, -1); next; next = sibling(at, -1)) {
        at = next;
        let result = this.runFilter(this.current.handleOf(at));
        for (let last = childAtEdge(at, -1); result !== FILTER_REJECT && last; last = childAtEdge(at, -1)) {
          at = last;
          result = this.runFilter(this.current.handleOf(at));
        }
        if (result !== FILTER_ACCEPT) continue;
        this.current = this.current.handleOf(at);
        return true;
      }
      at = at === this.root.working ? null : parentOf(at);
      if (!at) break;
      if (this.moveIfAccepted(at) === FILTER_ACCEPT) return true;
    }
    return false;
  }

  toNext(): boolean {
    const root = this.root.working;
    for (let at = following(this.current.working, root); at; ) {
      const result = this.moveIfAccepted(at);
      if (result === FILTER_ACCEPT) return true;
      at = (result === FILTER_REJECT ? afterSubtree : following)(at, root);
    }
    return false;
  }
}
