import { unsliced } from '../../../core/node/text.js';
import type { DocumentNode, DocumentTypeNode, ElementNode, TreeNode } from '../../../core/node/types.js';
import { doctypeIn } from '../../../core/tree/read.js';
import type { NamespaceScope } from '../namespace-scope.js';
import type { XmlStyle } from './speller.js';

/** An element's text, and all that it depends on besides the element. */
interface MemoEntry {
  readonly text: string;
  readonly style: string;
  readonly doctype: DocumentTypeNode | undefined;
  readonly namespaces: string;
}

const entries = new WeakMap<ElementNode, MemoEntry>();

/**
 * One writer's access to the text that was written for elements before, in this version of a tree or in another.
 *
 * A record never changes, so its text stays right under the same style, DTD and namespaces in scope. An entry is
 * collected with its record. The engine keeps a concatenation as a rope of its pieces, so a large entry shares the
 * text of the smaller ones in it, and each version only adds that of its new nodes.
 */
export class Memo {
  private readonly style: string;
  private readonly doctype: DocumentTypeNode | undefined;

  constructor(
    root: TreeNode,
    style: XmlStyle,
    private readonly scope: NamespaceScope,
  ) {
    // `unsliced` interns the string, so comparing it with an entry's only compares two pointers.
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
