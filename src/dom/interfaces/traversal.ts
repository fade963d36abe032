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
  FILTER_ACCEPT,
  FILTER_REJECT,
  FILTER_SKIP,
  SHOW_ALL,
  SHOW_ELEMENT: 0x1,
  SHOW_ATTRIBUTE: 0x2,
  SHOW_TEXT: 0x4,
  SHOW_CDATA_SECTION: 0x8,
  SHOW_ENTITY_REFERENCE: 0x10,
  SHOW_ENTITY: 0x20,
  SHOW_PROCESSING_INSTRUCTION: 0x40,
  SHOW_COMMENT: 0x80,
  SHOW_DOCUMENT: 0x100,
  SHOW_DOCUMENT_TYPE: 0x200,
  SHOW_DOCUMENT_FRAGMENT: 0x400,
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
  declare readonly [STATE]: TraversalState;

  get root(): DraftNode {
    return this[STATE].root.draftNode as DraftNode;
  }

  get whatToShow(): number {
    return this[STATE].whatToShow;
  }

  get filter(): DraftNodeFilter | null {
    return this[STATE].filter as DraftNodeFilter | null;
  }
}

export interface DraftNodeIterator extends Traverser {}

/** The DOM's NodeIterator. It keeps its place when nodes are removed. */
export class DraftNodeIterator {
  declare readonly [STATE]: NodeIteratorState;

  constructor(state: NodeIteratorState) {
    checkConstruction(new.target, state, NodeIteratorState);
    this[STATE] = state;
  }

  get referenceNode(): DraftNode {
    return this[STATE].reference.handle.draftNode as DraftNode;
  }

  get pointerBeforeReferenceNode(): boolean {
    return this[STATE].reference.isBefore;
  }

  nextNode(): DraftNode | null {
    return (this[STATE].traverse(1)?.draftNode ?? null) as DraftNode | null;
  }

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
  declare readonly [STATE]: TreeWalkerState;

  constructor(state: TreeWalkerState) {
    checkConstruction(new.target, state, TreeWalkerState);
    this[STATE] = state;
  }

  #currentIf(hasMoved: boolean): DraftNode | null {
    return hasMoved ? this.currentNode : null;
  }

  get currentNode(): DraftNode {
    return this[STATE].current.draftNode as DraftNode;
  }

  set currentNode(node: DraftNode) {
    this[STATE].current = toHandle(node, 'currentNode');
  }

  parentNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toParent());
  }

  firstChild(): DraftNode | null {
    return this.#currentIf(this[STATE].toChild(1));
  }

  lastChild(): DraftNode | null {
    return this.#currentIf(this[STATE].toChild(-1));
  }

  previousSibling(): DraftNode | null {
    return this.#currentIf(this[STATE].toSibling(-1));
  }

  nextSibling(): DraftNode | null {
    return this.#currentIf(this[STATE].toSibling(1));
  }

  previousNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toPrevious());
  }

  nextNode(): DraftNode | null {
    return this.#currentIf(this[STATE].toNext());
  }
}
defineInterface(DraftTreeWalker, 'TreeWalker', { includes: [Traverser] });
