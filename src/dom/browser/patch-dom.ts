/**
 * Bringing a browser's DOM from one version of a tree to the next, as a virtual DOM does: diff, then patch.
 *
 * The two frozen versions are compared, never the live DOM, so what they share costs nothing. Each operation then
 * becomes the smallest DOM call for it. From `<p>ab</p>` to `<p class="x">aXb</p>` the calls are
 * `setAttributeNodeNS` and `replaceData(1, 0, 'X')`. Both live nodes stay, and so does a caret in the text.
 *
 * Invariants:
 * - Before each operation, the live tree has the children that the operation's paths count. A browser has no entity
 *   references, so they are expanded in both versions first. If a path leads nowhere, something else changed the
 *   page, and that is an error.
 * - Attributes are the exception: no path goes through one, so their changes are queued and made last.
 * - A selection in a node that is moved, renamed or merged is put back afterwards.
 *
 * to-dom.ts builds the nodes that are inserted, and from-dom.ts goes the other way. All read live nodes through
 * members.ts.
 */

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

/** Each subtree with its references expanded. It is cached so that two versions still share what they shared. */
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

/**
 * Sets or removes one attribute, and ignores its index. A DOM only adds attributes at the end, and to remove and
 * add the others for the sake of order would reset state: a frame whose `src` is set loads again.
 */
function patchAttribute(live: Element, name: Name, after: AttributeNode | null): void {
  const element = membersOf(live);
  const before = element.getAttributeNodeNS(name.namespaceURI, name.localName);
  if (before && after && before.prefix === after.prefix) {
    if (before.value !== after.value) before.value = after.value;
    return;
  }
  if (before) element.removeAttributeNode(before);
  if (after) element.setAttributeNodeNS(createAttribute(after, documentOf(live)));
}

/**
 * Runs a `change` that takes the node `leaving` out of the page, if only for a moment, and restores the ends of the
 * selection that were in it. An end in `leaving` itself goes to `successor`, with `shift` added to its offset.
 */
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

/** Applies operations to a live tree. */
class Patcher {
  /**
   * For each element, the last state of each attribute that was touched. One that was only reordered is thus left
   * alone.
   */
  private readonly queuedAttributes = new Map<Node, Map<string, [Name, AttributeNode | null]>>();
  private readonly document: Document;

  constructor(private root: Node) {
    this.document = documentOf(root);
  }

  apply(operation: Operation): void {
    switch (operation.type) {
      case 'insert':
      case 'remove':
        this.changeChildren(operation);
        break;
      case 'move':
        this.move(operation);
        break;
      case 'splice':
        this.splice(operation);
        break;
      case 'split':
        this.textAt(operation).splitText(operation.offset);
        break;
      case 'merge':
        this.merge(operation);
        break;
      case 'attribute':
        this.queueAttribute(operation);
        break;
      case 'rename':
        this.rename(operation);
        break;
      case 'replace':
        this.replace(this.root, build(operation.after, this.document));
        break;
      case 'set':
        // Spelling, user data and the like, which a live node doesn't have.
        break;
      default:
        operation satisfies never;
    }
  }

  /** Makes the changes that are still queued, and gives the root, which may be a new node. */
  finish(): Node {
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

  private replace(before: Node, after: Node): void {
    const { parentNode } = membersOf(before);
    if (parentNode) membersOf(parentNode).replaceChild(after, before);
    if (before === this.root) this.root = after;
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

  /** A DOM can't rename an element, so its attributes and children go to a new one. */
  private rename({ path, after }: RenameOperation): void {
    const element = this.at(path) as Element;
    this.flushAttributes(element);
    const created = createElement(after, this.document);
    const [from, to] = [membersOf(element), membersOf(created)];
    for (const attribute of Array.from(from.attributes))
      to.setAttributeNodeNS(from.removeAttributeNode(attribute));
    keepingSelection(this.document, element, [created, 0], () => {
      while (from.firstChild) to.appendChild(from.firstChild);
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

  private textAt({ path, offset }: SpliceOperation | SplitOrMergeOperation): Text {
    const node = this.at(path) as Text;
    return typeof node.data !== 'string' || node.data.length < offset ? failMismatch(path) : node;
  }

  private splice(operation: SpliceOperation): void {
    const { path, offset, remove, insert } = operation;
    const node = this.textAt(operation);
    if (!node.data.startsWith(remove, offset)) failMismatch(path);
    node.replaceData(offset, remove.length, insert);
  }

  private merge(operation: SplitOrMergeOperation): void {
    const first = this.textAt(operation);
    const second = first.nextSibling as Text | null;
    if (second?.nodeType !== first.nodeType) failMismatch(operation.path);
    keepingSelection(this.document, second, [first, operation.offset], () => {
      first.appendData(second.data);
      second.remove();
    });
  }
}

/**
 * Changes a live node that shows `before` so that it shows `after`. Live nodes that didn't change stay,
 * and with them focus and caret. Gives the live node, which is a new one only if the root had to be replaced.
 */
export function patchDom<Live extends LiveNode>(liveNode: Live, before: TreeNode, after: TreeNode): Live {
  const patcher = new Patcher(expectLive(liveNode, 'the live node'));
  const operations = diff(withoutReferences(own(before, 'before')), withoutReferences(own(after, 'after')));
  for (const operation of operations) patcher.apply(operation);
  return patcher.finish() as unknown as Live;
}
