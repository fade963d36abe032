import { wrongType } from '../../core/node/arguments.js';
import { toHandle } from '../algorithms/conversions.js';
import type { Handle } from '../algorithms/handle.js';
import {
  FILTER_ACCEPT,
  FILTER_REJECT,
  FILTER_SKIP,
  NodeIteratorState,
  type TraversalState,
  TreeWalkerState,
} from '../algorithms/traversal.js';
import type { DraftNode } from './node.js';
import { checkConstruction, defineInterface } from './web-idl.js';

/** The DOM's NodeFilter. It answers 1 to accept a node, 2 to reject it with all that is in it, and 3 to skip it. */
export type DraftNodeFilter = ((node: DraftNode) => number) | { acceptNode(node: DraftNode): number };

export const SHOW_ALL = 0xffffffff;

export const FILTER_CONSTANTS = {
  /** A filter's answer: give this node. */
  FILTER_ACCEPT,
  /** A filter's answer: pass over this node, and in a TreeWalker over all below it. */
  FILTER_REJECT,
  /** A filter's answer: pass over this node, but not its children. */
  FILTER_SKIP,
  /** The default of `whatToShow`. The other `SHOW_` flags can be combined with `|`. */
  SHOW_ALL,
  /** For `whatToShow`: elements. */
  SHOW_ELEMENT: 0x1,
  /** For `whatToShow`: an attribute, which is only met as the root. */
  SHOW_ATTRIBUTE: 0x2,
  /** For `whatToShow`: Text nodes, but no CDATA sections. */
  SHOW_TEXT: 0x4,
  /** For `whatToShow`: CDATA sections, which `SHOW_TEXT` leaves out. */
  SHOW_CDATA_SECTION: 0x8,
  /** For `whatToShow`: entity references, which a draft has and a browser doesn't. */
  SHOW_ENTITY_REFERENCE: 0x10,
  /** For `whatToShow`: an entity, which is only met as the root. */
  SHOW_ENTITY: 0x20,
  /** For `whatToShow`: processing instructions. The XML declaration is none. */
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  /** For `whatToShow`: comments. */
  SHOW_COMMENT: 0x80,
  /** For `whatToShow`: a document, which is only met as the root. */
  SHOW_DOCUMENT: 0x100,
  /** For `whatToShow`: the node for `<!DOCTYPE>`. */
  SHOW_DOCUMENT_TYPE: 0x200,
  /** For `whatToShow`: a fragment, which is only met as the root. */
  SHOW_DOCUMENT_FRAGMENT: 0x400,
  /** For `whatToShow`: a notation, which is only met as the root. */
  SHOW_NOTATION: 0x800,
} as const;

const STATE = Symbol('state');

/** The arguments of `createTreeWalker` and `createNodeIterator`, converted. */
export function toTraversal(
  root: unknown,
  whatToShow: number,
  filter: unknown,
): [Handle, number, object | null] {
  const handle = toHandle(root, 'the root');
  if (filter !== null && Object(filter) !== filter)
    wrongType('the filter', 'a function or an object', filter);
  return [handle, whatToShow >>> 0, filter as object | null];
}

/** The members that a TreeWalker and a NodeIterator share, as a mixin. */
class Traverser {
  /** @hidden */
  declare readonly [STATE]: TraversalState;

  /** The node that the traversal stays within. */
  get root(): DraftNode {
    return this[STATE].root.draftNode as DraftNode;
  }

  /** The types of node that are given, as a sum of `SHOW_` flags. The filter sees no others. */
  get whatToShow(): number {
    return this[STATE].whatToShow;
  }

  /** What decides on each node that `whatToShow` lets through, or `null` to accept them all. */
  get filter(): DraftNodeFilter | null {
    return this[STATE].filter as DraftNodeFilter | null;
  }
}

export interface DraftNodeIterator extends Traverser {}

/** The DOM's NodeIterator. It keeps its place when nodes are removed. */
export class DraftNodeIterator {
  /** @hidden */
  declare readonly [STATE]: NodeIteratorState;

  constructor(state: NodeIteratorState) {
    checkConstruction(new.target, state instanceof NodeIteratorState);
    this[STATE] = state;
  }

  /** The node that the iterator stands next to: at first the root, and then the one that it gave last. */
  get referenceNode(): DraftNode {
    return this[STATE].reference.handle.draftNode as DraftNode;
  }

  /** Whether the iterator stands before `referenceNode`, as at the start and after `previousNode`. */
  get pointerBeforeReferenceNode(): boolean {
    return this[STATE].reference.isBefore;
  }

  /** Steps over the next accepted node and gives it, or `null` at the end. The first may be the root. */
  nextNode(): DraftNode | null {
    return (this[STATE].traverse(1)?.draftNode ?? null) as DraftNode | null;
  }

  /** Steps back over an accepted node and gives it, or `null` at the start. After `nextNode` that is the same node. */
  previousNode(): DraftNode | null {
    return (this[STATE].traverse(-1)?.draftNode ?? null) as DraftNode | null;
  }

  /** Does nothing, as in a browser. */
  detach(): void {}
}
defineInterface(DraftNodeIterator, 'NodeIterator', { includes: [Traverser] });

export interface DraftTreeWalker extends Traverser {}

/** The DOM's TreeWalker. */
export class DraftTreeWalker {
  /** @hidden */
  declare readonly [STATE]: TreeWalkerState;

  constructor(state: TreeWalkerState) {
    checkConstruction(new.target, state instanceof TreeWalkerState);
    this[STATE] = state;
  }

  #currentIf(hasMoved: boolean): DraftNode | null {
    return hasMoved ? this.currentNode : null;
  }

  /** Where the walker stands, at first the root. It stays on a node that is removed, and can be set to any node. */
  get currentNode(): DraftNode {
    return this[STATE].current.draftNode as DraftNode;
  }

  set currentNode(node: DraftNode) {
    this[STATE].current = toHandle(node, 'currentNode');
  }

  /** Moves to the nearest accepted ancestor within the root. Gives `null` and stays if there is none. */
  parentNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toParent());
  }

  /** Moves to the first accepted child, looking inside skipped ones. Gives `null` and stays if there is none. */
  firstChild(): DraftNode | null {
    return this.#currentIf(this[STATE].toChild(1));
  }

  /** Moves to the last accepted child, looking inside skipped ones. Gives `null` and stays if there is none. */
  lastChild(): DraftNode | null {
    return this.#currentIf(this[STATE].toChild(-1));
  }

  /** Moves to the nearest accepted sibling before. Gives `null` and stays if there is none. */
  previousSibling(): DraftNode | null {
    return this.#currentIf(this[STATE].toSibling(-1));
  }

  /** Moves to the nearest accepted sibling after. Gives `null` and stays if there is none. */
  nextSibling(): DraftNode | null {
    return this.#currentIf(this[STATE].toSibling(1));
  }

  /** Moves to the accepted node before, in document order. Gives `null` and stays if there is none. */
  previousNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toPrevious());
  }

  /** Moves to the next accepted node in document order, so not first to the root. Gives `null` and stays at the end. */
  nextNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toNext());
  }
}
defineInterface(DraftTreeWalker, 'TreeWalker', { includes: [Traverser] });
