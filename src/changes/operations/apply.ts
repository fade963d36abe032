/** Running operations that may come from storage or the network, and so are checked in every way. */

import { wrongType } from '../../core/node/arguments.js';
import { DOCUMENT_NODE, ELEMENT_NODE } from '../../core/node/constants.js';
import { isEqual } from '../../core/node/equality.js';
import { describeNode, describePath, describeValue, fail, quote, rethrow } from '../../core/node/errors.js';
import { pinHiddenClasses } from '../../core/node/hidden-classes.js';
import {
  checkAttributes,
  checkChild,
  checkChildren,
  checkParent,
  checkRename,
  checkWritable,
} from '../../core/node/hierarchy.js';
import { isEqualJson } from '../../core/node/json.js';
import { expandedName, isSameName } from '../../core/node/names.js';
import { own } from '../../core/node/own.js';
import { makeText } from '../../core/node/records.js';
import { textBetween } from '../../core/node/rope.js';
import { checkNameFields, type Shape, shapeOf } from '../../core/node/shapes.js';
import { checkOffset, isTextual } from '../../core/node/text.js';
import type {
  AttributeNode,
  CdataNode,
  ElementNode,
  Json,
  PathStep,
  TextNode,
  TreeNode,
} from '../../core/node/types.js';
import { elementOf, sibling } from '../../core/working/navigation.js';
import { Working } from '../../core/working/working.js';
import { Editor } from './editor.js';
import type { ReplaceOperation } from './operation.js';
import {
  type AttributeOperation,
  type ChildrenOperation,
  type MoveOperation,
  type Operation,
  ownOperations,
  type RenameOperation,
  type SetOperation,
  type SpliceOperation,
  type SplitOrMergeOperation,
} from './operation.js';

function failStale(expected: string, found: string): never {
  return fail('InvalidStateError', `It expects ${expected}, but the tree has ${found}`);
}

function expectSame(expected: TreeNode, found: Working | null): void {
  if (!found) failStale(describeNode(expected), 'nothing there');
  if (isEqual(expected, found.snapshot(), { level3: true, content: true })) return;
  const [wanted, actual] = [describeNode(expected), describeNode(found.record)];
  failStale(wanted, wanted === actual ? 'one with other content' : actual);
}

/** Refuses a change to a node that is inside an entity reference. */
export function checkUnlocked(node: Working): void {
  if (!node.isLocked) return;
  fail(
    'NoModificationAllowedError',
    `Can't change ${describeNode(node.record)}: it is part of an entity, and read-only`,
  );
}

/** The fields that the operation `set` can change on a node. */
export function settableFields(node: TreeNode): string[] {
  if (node.nodeType === DOCUMENT_NODE) return Object.keys((shapeOf(node) as Shape).fields);
  return ['spelling', 'userData', ...(node.nodeType === ELEMENT_NODE ? ['caseSensitive'] : [])];
}

/** The path that a node had while the child at `removed` was still there. */
export function pathBeforeRemoval(path: readonly PathStep[], removed: readonly PathStep[]): PathStep[] {
  const depth = removed.length - 1;
  const isBelowParent = removed.every((step, i) => i === depth || step === path[i]);
  return path.map((step, i) =>
    isBelowParent && i === depth && typeof step === 'number' && step >= Number(removed[depth])
      ? step + 1
      : step,
  );
}

/** Refuses nodes that `parent` can't have at `index`, once it is rid of the child that is `leaving`. */
export function checkInsertion(
  parent: Working,
  index: number,
  nodes: readonly TreeNode[],
  leaving?: Working,
): void {
  const { record, children } = parent;
  checkWritable(record);
  checkParent(record);
  const count = children.length - Number(leaving?.parent === parent);
  if (index > count) failStale(`at least ${index} children`, `${count} in ${describeNode(record)}`);
  for (const node of nodes) checkChild(record, node, index);
  if (record.nodeType !== DOCUMENT_NODE || nodes.every((node) => 'data' in node)) return;
  const records = children.all().flatMap((child) => (child === leaving ? [] : child.record));
  checkChildren(record, [...records.slice(0, index), ...nodes, ...records.slice(index)]);
}

/** Checks each operation against the tree, and then makes it. */
export class Applier {
  /** The names of the attributes of each element that was touched, so that a long batch stays linear. */
  private readonly attributeNames = new Map<Working, Set<string>>();

  constructor(private readonly editor: Editor) {}

  apply(operation: Operation): void {
    switch (operation.type) {
      case 'insert':
        return this.insert(operation);
      case 'remove':
        return this.remove(operation);
      case 'move':
        return this.move(operation);
      case 'splice':
        return this.splice(operation);
      case 'split':
        return this.split(operation);
      case 'merge':
        return this.merge(operation);
      case 'attribute':
        return this.attribute(operation);
      case 'rename':
        return this.rename(operation);
      case 'set':
        return this.set(operation);
      case 'replace':
        return this.replace(operation);
      default:
        return operation satisfies never;
    }
  }

  private replace({ before, after }: ReplaceOperation): void {
    expectSame(before, this.editor.root);
    this.editor.replaceRoot(after);
  }

  private target(path: readonly PathStep[]): Working {
    if (path.some((step) => typeof step === 'string' && step !== 'content')) {
      wrongType(
        'the path',
        "one that leads to no attribute (the operation 'attribute' changes those)",
        describePath(path),
      );
    }
    const node = this.editor.root.descend(path);
    checkUnlocked(node);
    return node;
  }

  private insert({ path, index, nodes }: ChildrenOperation): void {
    const parent = this.target(path);
    checkInsertion(parent, index, nodes);
    const added = nodes.map((node) => new Working(node));
    this.editor.insert(parent, index, added);
  }

  private remove({ path, index, nodes }: ChildrenOperation): void {
    const parent = this.target(path);
    checkWritable(parent.record);
    for (let i = 0; i < nodes.length; i++) expectSame(nodes[i], parent.children.at(index + i));
    this.editor.remove(parent, index, nodes.length);
  }

  private move({ from, to }: MoveOperation): void {
    const node = this.target(from);
    const index = to.at(-1);
    if (!node.isChild || typeof index !== 'number' || index < 0) {
      fail('HierarchyRequestError', 'Only a child can move, and only to the place of a child');
    }
    const parent = this.target(pathBeforeRemoval(to.slice(0, -1), from));
    checkInsertion(parent, index, [node.record], node);
    this.editor.move(node, parent, index);
  }

  private splice({ path, offset, remove, insert, marks }: SpliceOperation): void {
    const node = this.target(path);
    const { record } = node;
    if (!('data' in record)) failStale('a node with data', describeNode(record));
    checkOffset(record, offset);
    const found = textBetween(this.editor.textOf(node), offset, offset + remove.length);
    if (found !== remove) failStale(`${quote(remove)} at offset ${offset}`, quote(found));
    if (marks || remove !== insert)
      this.editor.splice(node, { offset, count: remove.length, inserted: insert }, marks);
  }

  private textAt({ path, offset }: SplitOrMergeOperation): [Working, TextNode | CdataNode] {
    const node = this.target(path);
    const { record } = node;
    if (!isTextual(record) || !node.list) {
      failStale('a Text or CDATA node with a parent', describeNode(record));
    }
    checkOffset(record, offset);
    return [node, record];
  }

  private split(operation: SplitOrMergeOperation): void {
    this.editor.split(this.textAt(operation)[0], operation.offset, operation.userData);
  }

  private merge(operation: SplitOrMergeOperation): void {
    const { offset } = operation;
    const [node, record] = this.textAt(operation);
    const second = sibling(node, 1)?.record;
    if (second?.nodeType !== record.nodeType) {
      failStale('a next sibling of the same type', second ? describeNode(second) : 'none');
    }
    if (offset !== record.data.length) {
      failStale(`a text of length ${offset}`, `one of length ${record.data.length}`);
    }
    this.editor.merge(node);
  }

  private element(path: readonly PathStep[]): [Working, ElementNode] {
    const node = this.target(path);
    return node.record.nodeType === ELEMENT_NODE
      ? [node, node.record]
      : failStale('an element', describeNode(node.record));
  }

  private attribute({ path, index, before, after }: AttributeOperation): void {
    const [element, record] = this.element(path);
    const { attributes } = element;
    if (before) expectSame(before, attributes.at(index));
    else if (index > attributes.length) failStale(`at least ${index} attributes`, `${attributes.length}`);
    const names =
      this.attributeNames.get(element) ?? new Set(elementOf(element).attributes.map(expandedName));
    this.attributeNames.set(element, names);
    if (before) names.delete(expandedName(before));
    if (after && names.size === names.add(expandedName(after)).size) {
      checkAttributes(record, [after, after] as AttributeNode[]);
    }
    const old = before && attributes.at(index);
    if (old && after) this.editor.replaceAttribute(old, new Working(after));
    else if (old) this.editor.removeAttribute(old);
    else if (after) this.editor.addAttribute(element, new Working(after), index);
  }

  private rename({ path, before, after }: RenameOperation): void {
    const [element, record] = this.element(path);
    if (!isSameName(record, before)) {
      failStale(`<${before.nodeName}> in ${before.namespaceURI ?? 'no namespace'}`, describeNode(record));
    }
    checkNameFields(after, ELEMENT_NODE);
    checkRename(record, after);
    this.editor.rename(element, after);
  }

  private set({ path, field, before, after }: SetOperation): void {
    const node = this.target(path);
    const { record } = node;
    if (!settableFields(record).includes(field)) {
      wrongType('the field', `one that can be set on ${describeNode(record)}`, field);
    }
    const found: unknown = Reflect.get(record, field) ?? null;
    // A hint can't be stale: the serializer checks it anyway.
    if (field !== 'spelling' && !isEqualJson(found, before)) {
      failStale(`${field} to be ${describeValue(before)}`, `another ${field}`);
    }
    this.editor.set(
      node,
      field,
      ((shapeOf(record) as Shape).fields[field](after ?? undefined, field) ?? null) as Json,
    );
  }
}

/** Runs operations on an editor. If one is refused, the editor is left half changed and has to be dropped. */
export function applyTo(editor: Editor, operations: readonly Operation[]): void {
  const applier = new Applier(editor);
  ownOperations(operations).forEach((operation, index) => {
    try {
      applier.apply(operation);
    } catch (error) {
      const place = 'path' in operation ? operation.path : 'from' in operation ? operation.from : [];
      rethrow(error, `Operation ${index} (${operation.type} at ${describePath(place)}) can't be applied`);
    }
  });
}

/** Applies operations in order, all or none. An error names the index of the one that was refused, and why. */
export function apply<Root extends TreeNode>(root: Root, operations: readonly Operation[]): Root {
  const editor = new Editor(own(root, 'the root'));
  applyTo(editor, operations);
  return editor.root.snapshot() as Root;
}

pinHiddenClasses(new Applier(new Editor(makeText(''))));
