import { adjacent } from '../../core/working/navigation.js';
import { HANDLE } from '../algorithms/handle.js';
import { insertBeside, remove, replaceWith } from '../algorithms/mutation.js';
import type { DraftElement } from './element.js';
import { DraftNode } from './node.js';
import type { DraftContent } from './parent.js';
import { defineInterface } from './web-idl.js';

/** The mixin of nodes that can be children: the DOM's ChildNode. */
export class DraftChild extends DraftNode {
  /** The nearest element before this node in its parent, or `null`. */
  get previousElementSibling(): DraftElement | null {
    return this[HANDLE].draftNodeOf(adjacent(this[HANDLE].working, -1));
  }

  /** The nearest element after this node in its parent, or `null`. */
  get nextElementSibling(): DraftElement | null {
    return this[HANDLE].draftNodeOf(adjacent(this[HANDLE].working, 1));
  }

  override before(...nodes: DraftContent[]): void {
    insertBeside(this[HANDLE], -1, nodes);
  }

  override after(...nodes: DraftContent[]): void {
    insertBeside(this[HANDLE], 1, nodes);
  }

  override replaceWith(...nodes: DraftContent[]): void {
    replaceWith(this[HANDLE], nodes);
  }

  override remove(): void {
    remove(this[HANDLE]);
  }
}

export interface DraftEntityReference extends DraftChild {}

/** The DOM's EntityReference. */
export class DraftEntityReference extends DraftNode {}
defineInterface(DraftEntityReference, 'EntityReference', { includes: [DraftChild] });
