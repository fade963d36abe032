/** Finding and changing elements by CSS selector. */

import { expectFunction, expectString } from '../core/node/arguments.js';
import { ELEMENT_NODE } from '../core/node/constants.js';
import { own } from '../core/node/own.js';
import { list } from '../core/node/records.js';
import type { ElementNode, List, TreeNode } from '../core/node/types.js';
import { type Cursor, toCursor } from '../core/tree/cursor.js';
import { isHtmlTree } from '../core/tree/read.js';
import { type Rewriter, rewrite } from '../core/tree/update.js';
import { ancestry, rootOf } from '../core/util/walk.js';
import { cursorFor, workingAt } from '../core/working/navigation.js';
import { isInQuirksMode } from '../core/working/quirks.js';
import type { Working } from '../core/working/working.js';
import type { Query } from './relations.js';
import { findAbove, findBelow } from './search.js';
import { compileSelector } from './selector.js';

/** A selector for one search from a node of a working tree, under the rules of that tree's kind of document. */
export function queryAt(scope: Working, selector: string): Query {
  const [root] = ancestry(scope);
  const context = {
    scope,
    isHtml: isHtmlTree(root.record),
    isQuirks: isInQuirksMode(root),
    isLikeBrowser: false,
  };
  return compileSelector(expectString(selector, 'the selector'), context);
}

function prepare(place: TreeNode | Cursor, selector: string): [scope: Working, query: Query] {
  const scope = workingAt(toCursor(place));
  return [scope, queryAt(scope, selector)];
}

function toCursors(found: Working[]): Cursor<ElementNode>[] {
  return found.map(cursorFor) as Cursor<ElementNode>[];
}

/** The elements below a node or cursor that match a selector, in document order. */
export function select(root: TreeNode | Cursor, selector: string): List<Cursor<ElementNode>> {
  return list(toCursors(findBelow(...prepare(root, selector))));
}

/** The first of them, or `null`. */
export function selectOne(root: TreeNode | Cursor, selector: string): Cursor<ElementNode> | null {
  return toCursors(findBelow(...prepare(root, selector), 1))[0] ?? null;
}

/** Whether a place is an element that matches a selector. */
export function matches(place: TreeNode | Cursor, selector: string): boolean {
  const [scope, { test }] = prepare(place, selector);
  return scope.record.nodeType === ELEMENT_NODE && test(scope);
}

/** The nearest element that matches a selector, from a place itself upwards. */
export function closest(place: TreeNode | Cursor, selector: string): Cursor<ElementNode> | null {
  const found = findAbove(...prepare(place, selector));
  return found && toCursors([found])[0];
}

/** Replaces what one call of `select` on `root` found. */
export function updateMatches(
  root: TreeNode,
  found: readonly Cursor<ElementNode>[],
  fn: Rewriter<ElementNode>,
): TreeNode {
  if (found.length === 0) return root;
  // For each ancestor of a match, the children that are matches or hold one. The rewrite enters no others.
  const leadingToMatch = new Map<Cursor, Cursor[]>();
  for (const match of found) {
    for (let at: Cursor = match, isNew = true; at.parent && isNew; at = at.parent) {
      const siblings = leadingToMatch.get(at.parent) ?? [];
      isNew = siblings.at(-1) !== at;
      if (isNew) siblings.push(at);
      leadingToMatch.set(at.parent, siblings);
    }
  }
  const isMatch = new Set<Cursor>(found);
  return rewrite(
    rootOf<Cursor>(found[0]),
    (cursor) => leadingToMatch.get(cursor) ?? [],
    (node, cursor) => (isMatch.has(cursor) ? fn(node as ElementNode, cursor as Cursor<ElementNode>) : node),
  );
}

/** Replaces each match below the root by what `fn` makes of it. A match inside another comes first. */
export function updateAll<Root extends TreeNode>(
  root: Root,
  selector: string,
  fn: Rewriter<ElementNode>,
): Root {
  const owned = own(root, 'the root');
  expectFunction(fn, 'fn');
  return updateMatches(owned, select(owned, selector), fn) as Root;
}
