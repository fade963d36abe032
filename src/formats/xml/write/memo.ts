import { unsliced } from '../../../core/node/text.js';
import type { DocumentNode, DocumentTypeNode, TreeNode } from '../../../core/node/types.js';
import { doctypeIn } from '../../../core/tree/read.js';
import type { NamespaceScope } from '../namespace-scope.js';
import type { XmlStyle } from './speller.js';

/** What was written for a node, and all that it depends on besides the node. */
interface MemoEntry<T> {
  readonly written: T;
  readonly style: string;
  readonly doctype: DocumentTypeNode | undefined;
  readonly namespaces: string;
}

export type MemoEntries<T> = WeakMap<TreeNode, MemoEntry<T>>;

/**
 * One writer's access to what was written for nodes before, in this version of a tree or in another.
 *
 * A record never changes, so its text stays right under the same style, DTD and namespaces in scope. An entry is
 * collected with its record. A text is kept as a rope, the engine's or one of pieces, so a large entry shares the
 * text of the smaller ones in it, and each version only adds that of its new nodes.
 */
export class Memo<T> {
  private readonly style: string;
  private readonly doctype: DocumentTypeNode | undefined;

  constructor(
    private readonly entries: MemoEntries<T>,
    root: TreeNode,
    style: XmlStyle,
    private readonly scope: NamespaceScope,
  ) {
    // `unsliced` interns the string, so comparing it with an entry's only compares two pointers.
    this.style = unsliced(JSON.stringify([style, (root as DocumentNode).xmlStandalone]));
    this.doctype = doctypeIn(root);
  }

  /** Whether the memo serves the place that the writer is at. */
  get isUsable(): boolean {
    return this.scope.isComparable;
  }

  get(node: TreeNode): T | undefined {
    const entry = this.entries.get(node);
    return entry?.style === this.style &&
      entry.doctype === this.doctype &&
      entry.namespaces === this.scope.signature
      ? entry.written
      : undefined;
  }

  keep(node: TreeNode, written: T): void {
    const { style, doctype, scope } = this;
    const namespaces = scope.signature;
    if (namespaces !== null) this.entries.set(node, { written, style, doctype, namespaces });
  }
}
