import type { DocumentNode, TreeNode } from '../../../core/node/types.js';
import { doctypeIn } from '../../../core/tree/read.js';
import { type Conditions, WalkConditions } from '../conditions.js';
import type { NamespaceScope } from '../namespace-scope.js';
import type { XmlStyle } from './speller.js';

/** What was written for a node, and all that it depends on besides the node. */
interface MemoEntry<T> {
  readonly written: T;
  readonly conditions: Conditions;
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
  private readonly conditions: WalkConditions;

  constructor(
    private readonly entries: MemoEntries<T>,
    root: TreeNode,
    style: XmlStyle,
    scope: NamespaceScope,
  ) {
    this.conditions = new WalkConditions(
      [style, (root as DocumentNode).xmlStandalone],
      doctypeIn(root),
      scope,
    );
  }

  get(node: TreeNode): T | undefined {
    const entry = this.entries.get(node);
    return entry && this.conditions.matches(entry.conditions) ? entry.written : undefined;
  }

  keep(node: TreeNode, written: T): void {
    const conditions = this.conditions.current;
    if (conditions) this.entries.set(node, { written, conditions });
  }
}
