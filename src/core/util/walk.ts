/**
 * The tree walks. Each keeps a stack of its own, since a document may be deeper than the call stack.
 *
 * They know nothing of nodes: `childrenOf` says what is below an item, and prunes by leaving something out.
 */

type ChildrenOf<T> = (item: T) => readonly T[];

/** Visits items in document order. `visit` gives the children to go on to, or `null` to end the walk. */
export function visitPreorder<T>(roots: readonly T[], visit: (item: T) => readonly T[] | null): void {
  const pending = [...roots].reverse();
  while (pending.length > 0) {
    const children = visit(pending.pop() as T);
    if (!children) return;
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

/** Some items and all below them, in document order. */
export function preorder<T>(roots: readonly T[], childrenOf: ChildrenOf<T>): T[] {
  const items: T[] = [];
  visitPreorder(roots, (item) => {
    items.push(item);
    return childrenOf(item);
  });
  return items;
}

/** Visits items as their tags are written: `enter` before the children that it gives, and `leave` after them. */
export function enterAndLeave<T>(roots: readonly T[], enter: ChildrenOf<T>, leave: (item: T) => void): void {
  const open = [{ items: roots, next: 0 }];
  for (let level = open[0]; ; level = open[open.length - 1]) {
    if (level.next < level.items.length) {
      const item = level.items[level.next++];
      const children = enter(item);
      if (children.length > 0) open.push({ items: children, next: 0 });
      else leave(item);
    } else {
      open.pop();
      if (open.length === 0) return;
      const { items, next } = open[open.length - 1];
      leave(items[next - 1]);
    }
  }
}

/** A tree's value, where `combine` gives that of an item from those of its children. */
export function foldTree<T, Result>(
  root: T,
  childrenOf: ChildrenOf<T>,
  combine: (item: T, results: Result[]) => Result,
): Result {
  const results: Result[] = [];
  const starts: number[] = [];
  enterAndLeave(
    [root],
    (item) => {
      starts.push(results.length);
      return childrenOf(item);
    },
    (item) => results.push(combine(item, results.splice(starts.pop() as number))),
  );
  return results[0];
}

/**
 * Fills a cache from the leaves up: `compute` is called for each item that `isKnown` denies, after its children,
 * and has to make it known. An item that stands in many places is computed once.
 */
export function computeBottomUp<T>(
  root: T,
  childrenOf: ChildrenOf<T>,
  isKnown: (item: T) => boolean,
  compute: (item: T) => void,
): void {
  const pending = [root];
  while (pending.length > 0) {
    const count = pending.length;
    const item = pending[count - 1];
    if (!isKnown(item)) {
      const children = childrenOf(item);
      for (let i = children.length - 1; i >= 0; i--) if (!isKnown(children[i])) pending.push(children[i]);
      if (pending.length > count) continue;
      compute(item);
    }
    pending.pop();
  }
}

/** An item and its ancestors, the root first. */
export function ancestry<T extends { readonly parent: T | null }>(item: T): T[] {
  const chain: T[] = [];
  for (let at: T | null = item; at; at = at.parent) chain.push(at);
  return chain.reverse();
}

/** The last of an item's ancestors, or the item if it has no parent. */
export function rootOf<T extends { readonly parent: T | null }>(item: T): T {
  let root = item;
  while (root.parent) root = root.parent;
  return root;
}
