/**
 * What was written for some elements, to be used again in a later version that shares them.
 *
 * A record never changes, so its text stays right for as long as its setting is the same: the style, the DTD and the
 * namespaces in scope. An entry dies with its record. A large one is only a rope of the smaller ones in it, so each
 * version adds no more than its own new nodes.
 */

import { unsliced } from '../../../core/node/text.js';
import type { DocumentNode, DocumentTypeNode, ElementNode, TreeNode } from '../../../core/node/types.js';
import { doctypeIn } from '../../../core/tree/read.js';
import type { NamespaceScope } from '../namespace-scope.js';
import type { XmlStyle } from './speller.js';

interface MemoEntry {
  readonly text: string;
  readonly style: string;
  readonly doctype: DocumentTypeNode | undefined;
  readonly namespaces: string;
}

const entries = new WeakMap<ElementNode, MemoEntry>();

export class Memo {
  private readonly style: string;
  private readonly doctype: DocumentTypeNode | undefined;

  constructor(
    root: TreeNode,
    style: XmlStyle,
    private readonly scope: NamespaceScope,
  ) {
    // Equal styles are then one string, which is compared at a glance.
    this.style = unsliced(JSON.stringify([style, (root as DocumentNode).xmlStandalone]));
    this.doctype = doctypeIn(root);
  }

  textOf(element: ElementNode): string | undefined {
    const entry = entries.get(element);
    return entry?.style === this.style &&
      entry.doctype === this.doctype &&
      entry.namespaces === this.scope.signature
      ? entry.text
      : undefined;
  }

  keep(element: ElementNode, text: string): void {
    entries.set(element, {
      text,
      style: this.style,
      doctype: this.doctype,
      namespaces: this.scope.signature,
    });
  }
}
