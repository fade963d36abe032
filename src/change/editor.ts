/**
 * Changes a working tree and writes down each change as operations. `apply`, `diff`, `normalizeDocument`
 * and drafts all change trees through it. It checks nothing: each of them has its own way to refuse.
 */

import { ATTRIBUTE_NODE } from '../node/constants.js';
import { isEqualJson } from '../node/json.js';
import { isSameName, nameOf } from '../node/names.js';
import { list, revise } from '../node/records.js';
import { marksOf, marksOutside, withMarks } from '../node/spelling.js';
import { joinData, type Splice, spliceBetween, spliceData, splitData } from '../node/text.js';
import type {
  AttributeNode,
  DataNode,
  ElementNode,
  Json,
  Name,
  Path,
  TextNode,
  TreeNode,
  UserData,
} from '../node/types.js';
import { withName } from '../tree/node.js';
import { Working, type WorkingList } from '../tree/working.js';
import type { Operation } from './operation.js';

function attributeAround(node: Working): Working | null {
  return node.record.nodeType === ATTRIBUTE_NODE
    ? node
    : node.parent?.record.nodeType === ATTRIBUTE_NODE
      ? node.parent
      : null;
}

const snapshots = (nodes: readonly Working[]): TreeNode[] => nodes.map((node) => node.snapshot());

/** An element whose name or attributes changed, or a subtree that came, went or moved. */
export interface Change {
  readonly node: Working;
  readonly kind: 'changed' | 'moved';
}

export class Editor {
  root: Working;
  /** The operations so far, if they are wanted. Their paths cost the depth of each change. */
  readonly log: Operation[] | null;
  /** Counts the changes, also those to nodes outside the tree. */
  version = 0;
  /** Where elements came, went or changed, if someone keeps a list of elements up to date. */
  journal: Change[] | null = null;

  constructor(root: TreeNode, { isLogged = false } = {}) {
    this.root = new Working(root);
    this.log = isLogged ? [] : null;
  }

  /** A node's path, if there is a log and the node is in the tree. */
  private logPath(node: Working): Path | null {
    if (!this.log) return null;
    let top = node;
    while (top.parent) top = top.parent;
    return top === this.root ? node.path : null;
  }

  private write(operation: Operation): void {
    this.log?.push(Object.freeze(operation));
  }

  /** Makes a change at `target`. Whatever happens in an attribute is written down as a new attribute. */
  private perform(target: Working, change: () => void, describe: ((path: Path) => Operation) | null): void {
    this.version++;
    const attribute = attributeAround(target);
    if (attribute?.parent) this.note([attribute.parent], 'changed');
    const path = this.logPath(attribute ? (attribute.parent ?? attribute) : target);
    if (path && describe && !attribute) this.write(describe(path));
    const before = path && (attribute?.snapshot() as AttributeNode | undefined);
    change();
    if (!path || !before || !attribute) return;
    const after = attribute.snapshot() as AttributeNode;
    this.write(
      attribute.parent
        ? { type: 'attribute', path, index: attribute.index, before, after }
        : { type: 'replace', before, after },
    );
  }

  private note(nodes: readonly Working[], kind: Change['kind']): void {
    if (this.journal) {
      for (const node of nodes) if (!('data' in node.record)) this.journal.push({ node, kind });
    }
  }

  /** Inserts nodes that have no parent. */
  insert(parent: Working, index: number, nodes: readonly Working[]): void {
    if (nodes.length === 0) return;
    this.note(nodes, 'moved');
    const change = (): void => {
      for (let i = 0; i < nodes.length; i++) parent.children.insert(index + i, nodes[i]);
    };
    this.perform(parent, change, (path) => ({ type: 'insert', path, index, nodes: list(snapshots(nodes)) }));
  }

  remove(parent: Working, index: number, count: number): Working[] {
    const nodes: Working[] = [];
    for (let i = 0; i < count; i++) nodes.push(parent.children.at(index + i) as Working);
    this.note(nodes, 'moved');
    const change = (): void => {
      for (let i = 0; i < count; i++) parent.children.remove(index);
    };
    if (count > 0) {
      this.perform(parent, change, (path) => ({
        type: 'remove',
        path,
        index,
        nodes: list(snapshots(nodes)),
      }));
    }
    return nodes;
  }

  /** Moves a child, so that it has `index` in `parent` afterwards. */
  move(node: Working, parent: Working, index: number): void {
    const source = node.parent as Working;
    const staysInTree = !attributeAround(source) && !attributeAround(parent) && this.logPath(parent);
    const from = staysInTree && this.logPath(node);
    if (!from) {
      this.insert(parent, index, this.remove(source, node.index, 1));
      return;
    }
    this.version++;
    this.note([node], 'moved');
    parent.children.insert(index, source.children.remove(node.index));
    this.write({ type: 'move', from, to: node.path });
  }

  /** Drops the marks that a change would cut, in an operation of its own whose inverse brings them back. */
  private clearMarks(node: Working, start: number, end: number): void {
    const marks = marksOf(node.record);
    if (marks.length > 0) {
      this.set(node, 'spelling', withMarks(node.record.spelling, marksOutside(marks, start, end)) ?? null);
    }
  }

  splice(node: Working, splice: Splice): void {
    const { offset, count, inserted } = splice;
    const before = node.record as DataNode;
    const remove = before.data.slice(offset, offset + count);
    if (remove === '' && inserted === '') return;
    this.clearMarks(node, offset, offset + remove.length);
    const change = (): void => node.update((record) => spliceData(record as DataNode, splice));
    this.perform(node, change, (path) => ({ type: 'splice', path, offset, remove, insert: inserted }));
    if (!before.spelling?.marks) return;
    // What the old and the new text have in common keeps its spelling.
    const narrow = spliceBetween(remove, inserted);
    this.set(
      node,
      'spelling',
      spliceData(before, { ...narrow, offset: offset + narrow.offset }).spelling ?? null,
    );
  }

  /** Splits a Text or CDATA node, and gives the second half. */
  split(node: Working, offset: number, userData?: UserData): Working {
    this.clearMarks(node, offset, offset);
    const [first, rest] = splitData(node.record as TextNode, offset);
    const second = new Working(userData ? revise(rest, { userData }) : rest);
    const siblings = node.list;
    if (!siblings) {
      this.splice(node, { offset, count: rest.data.length, inserted: '' });
    } else {
      const change = (): void => {
        node.update(() => first);
        siblings.insert(node.index + 1, second);
      };
      this.perform(node, change, (path) => ({ type: 'split', path, offset, ...(userData && { userData }) }));
    }
    return second;
  }

  /** Merges the next sibling into a Text or CDATA node. */
  merge(node: Working): void {
    const siblings = node.list as WorkingList;
    const second = siblings.at(node.index + 1) as Working;
    const offset = (node.record as TextNode).data.length;
    this.clearMarks(node, offset, offset);
    this.clearMarks(second, 0, 0);
    const { userData } = second.record;
    const change = (): void => {
      node.update((record) => joinData([record as TextNode, second.record as TextNode]));
      siblings.remove(second.index);
    };
    this.perform(node, change, (path) => ({ type: 'merge', path, offset, ...(userData && { userData }) }));
  }

  /** Puts `added` in the place of the attribute `old`, or else at `index`. Either may be absent. */
  private swapAttribute(element: Working, index: number, old: Working | null, added: Working | null): void {
    const { attributes } = element;
    this.note([element], 'changed');
    const recordOf = (node: Working | null): AttributeNode | null =>
      (node?.snapshot() ?? null) as AttributeNode | null;
    const change = (): void => {
      if (old) attributes.remove(index);
      if (added) attributes.insert(index, added);
    };
    this.perform(element, change, (path) => ({
      type: 'attribute',
      path,
      index,
      before: recordOf(old),
      after: recordOf(added),
    }));
  }

  addAttribute(element: Working, added: Working, index = element.attributes.length): void {
    this.swapAttribute(element, index, null, added);
  }

  replaceAttribute(old: Working, added: Working): void {
    this.swapAttribute(old.parent as Working, old.index, old, added);
  }

  removeAttribute(old: Working): void {
    this.swapAttribute(old.parent as Working, old.index, old, null);
  }

  /** Gives an attribute another record, and with it other children. */
  resetAttribute(attribute: Working, record: AttributeNode): void {
    if (record !== attribute.snapshot()) this.perform(attribute, () => attribute.reset(record), null);
  }

  rename(node: Working, name: Name): void {
    const before = nameOf(node.record as ElementNode);
    if (isSameName(before, name)) return;
    this.note([node], 'changed');
    const change = (): void => node.update((record) => withName(record as ElementNode, name));
    this.perform(node, change, (path) => ({ type: 'rename', path, before, after: nameOf(name) }));
  }

  /** Sets a field that holds neither nodes nor a name or data. `null` removes one that is optional. */
  set(node: Working, field: string, after: Json): void {
    const before: Json = Reflect.get(node.record, field) ?? null;
    if (isEqualJson(before, after)) return;
    const isOptional = [
      'spelling',
      'userData',
      'caseSensitive',
      'isId',
      'specified',
      'defaultValue',
    ].includes(field);
    const change = (): void =>
      node.update((record) => revise(record, { [field]: isOptional ? (after ?? undefined) : after }));
    this.perform(node, change, (path) => ({ type: 'set', path, field, before, after }));
  }

  replaceRoot(after: TreeNode): void {
    this.write({ type: 'replace', before: this.root.snapshot(), after });
    this.root = new Working(after);
  }
}
