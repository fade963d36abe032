import { adjacent } from '../../tree/navigation.js';
import { HANDLE } from '../handle.js';
import { insertBeside, remove, replaceWith } from '../mutation.js';
import type { DraftElement } from './element.js';
import { DraftNode } from './node.js';
import type { DraftContent } from './parent.js';

/** A node that can be a child: the DOM's ChildNode. */
export class DraftChild extends DraftNode {
  get previousElementSibling(): DraftElement | null {
    return this[HANDLE].faceOf(adjacent(this[HANDLE].working, -1));
  }

  get nextElementSibling(): DraftElement | null {
    return this[HANDLE].faceOf(adjacent(this[HANDLE].working, 1));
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
