/** Bringing a live node from one version of a tree to the next, by running their diff on it. */

import type { AttributeOperation, Operation } from '../change/operation.js';
import { diff } from '../diff/diff.js';
import { ENTITY_REFERENCE_NODE } from '../node/constants.js';
import { describePath, fail } from '../node/errors.js';
import { isSameName } from '../node/names.js';
import { own } from '../node/own.js';
import { childrenOf } from '../node/records.js';
import type { PathStep, TreeNode } from '../node/types.js';
import { type Cursor, cursorAt } from '../tree/cursor.js';
import { rewrite, writablePartsBelow } from '../tree/update.js';
import { expectLive } from './from-dom.js';
import { build, createAttribute, createElement } from './to-dom.js';
import type { LiveNode } from './types.js';

/** Remembered for each subtree, so that two versions still share what they shared. */
const expanded = new WeakMap<TreeNode, TreeNode>();

function contentOf(reference: TreeNode): TreeNode[] {
  return childrenOf(reference).flatMap((child) =>
    child.nodeType === ENTITY_REFERENCE_NODE ? contentOf(child) : withoutReferences(child),
  );
}

/** A tree as a live DOM has it, with the content of each entity reference in its place. */
function withoutReferences(root: TreeNode): TreeNode {
  const below = (cursor: Cursor): Cursor[] =>
    expanded.has(cursor.node)
      ? []
      : writablePartsBelow(cursor).filter(({ node }) => 'childNodes' in node && expanded.get(node) !== node);
  return rewrite(cursorAt(root), below, (node, cursor) => {
    if (node.nodeType === ENTITY_REFERENCE_NODE) return cursor.parent ? contentOf(node) : node;
    if (!expanded.has(cursor.node)) expanded.set(cursor.node, node);
    return expanded.get(cursor.node) as TreeNode;
  });
}

function failMismatch(path: readonly PathStep[]): never {
  return fail(
    'InvalidStateError',
    `The live node differs from the older tree at ${describePath(path)}: something else changed it`,
  );
}

function patchAttribute(element: Element, { index, before, after }: AttributeOperation): void {
  const old = before && element.getAttributeNodeNS(before.namespaceURI, before.localName);
  if (old && before && after && isSameName(before, after)) {
    if (old.value !== after.value) old.value = after.value;
    return;
  }
  if (old) element.removeAttributeNode(old);
  if (!after) return;
  // A DOM only adds attributes at the end.
  const later = Array.from(element.attributes).slice(index);
  for (const attribute of later) element.removeAttributeNode(attribute);
  for (const attribute of [createAttribute(after, element.ownerDocument), ...later]) {
    element.setAttributeNodeNS(attribute);
  }
}

class Patcher {
  constructor(public root: Node) {}

  private at(path: readonly PathStep[]): Node {
    const step = (node: Node, index: PathStep): Node =>
      (index === 'content' ? (node as HTMLTemplateElement).content : node.childNodes[index as number]) ??
      failMismatch(path);
    return path.reduce(step, this.root);
  }

  private get document(): Document {
    return this.root.ownerDocument ?? (this.root as Document);
  }

  private replace(old: Node, fresh: Node): void {
    old.parentNode?.replaceChild(fresh, old);
    if (old === this.root) this.root = fresh;
  }

  /** A diff only moves a node among its siblings. */
  private move(node: Node, from: number, to: number): void {
    const parent = node.parentNode as Node & { moveBefore?: Node['insertBefore'] };
    // Where a browser has moveBefore, the node keeps its focus and state.
    (parent.moveBefore ?? parent.insertBefore).call(
      parent,
      node,
      parent.childNodes[to > from ? to + 1 : to] ?? null,
    );
  }

  run(operation: Operation): void {
    if (operation.type === 'replace') {
      this.replace(this.root, build(operation.after, this.document));
    } else if (operation.type === 'move') {
      this.move(this.at(operation.from), operation.from.at(-1) as number, operation.to.at(-1) as number);
    } else if (operation.type === 'attribute') {
      patchAttribute(this.at(operation.path) as Element, operation);
    } else if (operation.type === 'insert') {
      const parent = this.at(operation.path);
      const next = parent.childNodes[operation.index] ?? null;
      for (const node of operation.nodes) parent.insertBefore(build(node, this.document), next);
    } else if (operation.type === 'remove') {
      const parent = this.at(operation.path);
      for (const _ of operation.nodes) {
        parent.removeChild(parent.childNodes[operation.index] ?? failMismatch(operation.path));
      }
    } else if (operation.type === 'splice') {
      const { path, offset, remove, insert } = operation;
      const node = this.at(path) as CharacterData;
      if (node.data?.slice(offset, offset + remove.length) !== remove) failMismatch(path);
      node.replaceData(offset, remove.length, insert);
    } else if (operation.type === 'rename') {
      const old = this.at(operation.path) as Element;
      const fresh = createElement(operation.after, this.document);
      for (const attribute of Array.from(old.attributes)) {
        fresh.setAttributeNodeNS(old.removeAttributeNode(attribute));
      }
      while (old.firstChild) fresh.appendChild(old.firstChild);
      this.replace(old, fresh);
    }
  }
}

/**
 * Changes a live node that shows `before` so that it shows `after`. Live nodes that didn't change stay,
 * and with them focus and caret. Gives the live node, which is a new one only if the root had to be replaced.
 */
export function patchDom<Live extends LiveNode>(liveNode: Live, before: TreeNode, after: TreeNode): Live {
  const patcher = new Patcher(expectLive(liveNode, 'the live node'));
  for (const operation of diff(
    withoutReferences(own(before, 'before')),
    withoutReferences(own(after, 'after')),
  )) {
    patcher.run(operation);
  }
  return patcher.root as unknown as Live;
}
