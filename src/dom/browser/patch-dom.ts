/** Bringing a live node from one version of a tree to the next, by running their diff on it. */

import { diff } from '../../changes/diff/diff.js';
import { pathBeforeRemoval } from '../../changes/operations/apply.js';
import type {
  AttributeOperation,
  ChildrenOperation,
  MoveOperation,
  Operation,
  RenameOperation,
  SpliceOperation,
  SplitOrMergeOperation,
} from '../../changes/operations/operation.js';
import { ENTITY_REFERENCE_NODE } from '../../core/node/constants.js';
import { describePath, fail } from '../../core/node/errors.js';
import { expandedName } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import { childrenOf } from '../../core/node/records.js';
import type { AttributeNode, Name, PathStep, TreeNode } from '../../core/node/types.js';
import { type Cursor, cursorAt } from '../../core/tree/cursor.js';
import { rewrite, writablePartsBelow } from '../../core/tree/update.js';
import { documentOf, expectLive, membersOf } from './members.js';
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

/** A DOM only adds attributes at the end. Putting the others back behind one would cost the element its state. */
function patchAttribute(live: Element, name: Name, after: AttributeNode | null): void {
  const element = membersOf(live);
  const old = element.getAttributeNodeNS(name.namespaceURI, name.localName);
  if (old && after && old.prefix === after.prefix) {
    if (old.value !== after.value) old.value = after.value;
    return;
  }
  if (old) element.removeAttributeNode(old);
  if (after) element.setAttributeNodeNS(createAttribute(after, documentOf(live)));
}

/** Makes a change that a DOM lets the selection fall out of. A point in `leaving` itself goes to `heir`, shifted. */
function keepingSelection(
  document: Document,
  leaving: Node,
  [successor, shift]: [Node, number],
  change: () => void,
): void {
  const selection = document.getSelection?.();
  const ends = [
    [selection?.anchorNode, selection?.anchorOffset],
    [selection?.focusNode, selection?.focusOffset],
  ] as [Node | null, number][];
  const isInside = ends.map(([node]) => Boolean(node) && membersOf(leaving).contains(node));
  change();
  if (!selection || !isInside.includes(true)) return;
  const now = [
    [selection.anchorNode, selection.anchorOffset],
    [selection.focusNode, selection.focusOffset],
  ];
  const [anchor, focus] = ends.map(([node, offset], end) =>
    !isInside[end] ? now[end] : node === leaving ? [successor, offset + shift] : [node, offset],
  ) as [Node, number][];
  selection.setBaseAndExtent(...anchor, ...focus);
}

class Patcher {
  /** What the attributes that were touched come to. One that only changes its place is then left alone. */
  private readonly queuedAttributes = new Map<Node, Map<string, [Name, AttributeNode | null]>>();
  private readonly document: Document;

  constructor(private root: Node) {
    this.document = documentOf(root);
  }

  run(operations: readonly Operation[]): Node {
    for (const operation of operations) this.perform(operation);
    for (const element of this.queuedAttributes.keys()) this.flushAttributes(element);
    return this.root;
  }

  private at(path: readonly PathStep[]): Node {
    const step = (node: Node, index: PathStep): Node =>
      (index === 'content'
        ? (node as HTMLTemplateElement).content
        : membersOf(node).childNodes[index as number]) ?? failMismatch(path);
    return path.reduce(step, this.root);
  }

  private replace(old: Node, fresh: Node): void {
    const { parentNode } = membersOf(old);
    if (parentNode) membersOf(parentNode).replaceChild(fresh, old);
    if (old === this.root) this.root = fresh;
  }

  private move({ from, to }: MoveOperation): void {
    const node = this.at(from);
    const target = this.at(pathBeforeRemoval(to.slice(0, -1), from));
    const parent = membersOf(target) as Node & { moveBefore?: Node['insertBefore'] };
    const index = to.at(-1) as number;
    const goesForward = membersOf(node).parentNode === target && index >= (from.at(-1) as number);
    const staysInTree = !from.includes('content') && !to.includes('content');
    // Where a browser has moveBefore, the node keeps its focus and state.
    const put = (staysInTree && parent.moveBefore) || parent.insertBefore;
    const next = parent.childNodes[goesForward ? index + 1 : index] ?? null;
    keepingSelection(this.document, node, [node, 0], () => put.call(parent, node, next));
  }

  private queueAttribute({ path, before, after }: AttributeOperation): void {
    const element = this.at(path);
    const changes = this.queuedAttributes.get(element) ?? new Map();
    this.queuedAttributes.set(element, changes);
    if (before) changes.set(expandedName(before), [before, null]);
    if (after) changes.set(expandedName(after), [after, after]);
  }

  private flushAttributes(element: Node): void {
    for (const [name, after] of this.queuedAttributes.get(element)?.values() ?? [])
      patchAttribute(element as Element, name, after);
    this.queuedAttributes.delete(element);
  }

  private rename({ path, after }: RenameOperation): void {
    const element = this.at(path) as Element;
    this.flushAttributes(element);
    const created = createElement(after, this.document);
    const [old, fresh] = [membersOf(element), membersOf(created)];
    for (const attribute of Array.from(old.attributes))
      fresh.setAttributeNodeNS(old.removeAttributeNode(attribute));
    keepingSelection(this.document, element, [created, 0], () => {
      while (old.firstChild) fresh.appendChild(old.firstChild);
      this.replace(element, created);
    });
  }

  private changeChildren({ type, path, index, nodes }: ChildrenOperation): void {
    const parent = membersOf(this.at(path));
    const next = parent.childNodes[index] ?? null;
    for (const node of nodes) {
      if (type === 'insert') parent.insertBefore(build(node, this.document), next);
      else parent.removeChild(parent.childNodes[index] ?? failMismatch(path));
    }
  }

  private changeText(operation: SpliceOperation | SplitOrMergeOperation): void {
    const { path, offset } = operation;
    const node = this.at(path) as Text;
    if (typeof node.data !== 'string' || node.data.length < offset) failMismatch(path);
    if (operation.type === 'splice') {
      const { remove, insert } = operation;
      if (!node.data.startsWith(remove, offset)) failMismatch(path);
      node.replaceData(offset, remove.length, insert);
    } else if (operation.type === 'split') {
      node.splitText(offset);
    } else {
      const second = node.nextSibling as Text | null;
      if (second?.nodeType !== node.nodeType) failMismatch(path);
      keepingSelection(this.document, second, [node, offset], () => {
        node.appendData(second.data);
        second.remove();
      });
    }
  }

  private perform(operation: Operation): void {
    if (operation.type === 'replace') this.replace(this.root, build(operation.after, this.document));
    else if (operation.type === 'move') this.move(operation);
    else if (operation.type === 'attribute') this.queueAttribute(operation);
    else if (operation.type === 'rename') this.rename(operation);
    else if ('nodes' in operation) this.changeChildren(operation);
    else if ('offset' in operation) this.changeText(operation);
  }
}

/**
 * Changes a live node that shows `before` so that it shows `after`. Live nodes that didn't change stay,
 * and with them focus and caret. Gives the live node, which is a new one only if the root had to be replaced.
 */
export function patchDom<Live extends LiveNode>(liveNode: Live, before: TreeNode, after: TreeNode): Live {
  const patcher = new Patcher(expectLive(liveNode, 'the live node'));
  return patcher.run(
    diff(withoutReferences(own(before, 'before')), withoutReferences(own(after, 'after'))),
  ) as unknown as Live;
}
