import { ATTRIBUTE_NODE } from '../../core/node/constants.js';
import { isEqualJson } from '../../core/node/json.js';
import { isSameName, nameOf } from '../../core/node/names.js';
import { finish, list, revise } from '../../core/node/records.js';
import {
  joinRopes,
  makeRope,
  marksIn,
  type Rope,
  ropeAfter,
  ropeBefore,
  spliceRope,
  textBetween,
} from '../../core/node/rope.js';
import { carriedMarks, fittingMarks, marksNotIn, shiftMark, withMarks } from '../../core/node/spelling.js';
import { ropeOf, type Splice } from '../../core/node/text.js';
import type {
  AttributeNode,
  DataNode,
  ElementNode,
  Json,
  List,
  Mark,
  Name,
  Path,
  TextNode,
  TreeNode,
  UserData,
} from '../../core/node/types.js';
import { withName } from '../../core/tree/node.js';
import { rootOf } from '../../core/util/walk.js';
import { Working, type WorkingList } from '../../core/working/working.js';
import { afterInsertion, afterSplice, afterSplit, beforeMerge, beforeRemoval } from './anchors.js';
import type { MarkChange, Operation, SpliceOperation } from './operation.js';
import { releaseSources } from './retention.js';

function attributeAround(node: Working): Working | null {
  return node.record.nodeType === ATTRIBUTE_NODE
    ? node
    : node.parent?.record.nodeType === ATTRIBUTE_NODE
      ? node.parent
      : null;
}

const snapshots = (nodes: readonly Working[]): TreeNode[] => nodes.map((node) => node.snapshot());

function attach(parent: Working, index: number, child: Working): void {
  parent.children.insert(index, child);
  afterInsertion(child, index);
}

function detach(parent: Working, index: number): Working {
  beforeRemoval(parent, index);
  return parent.children.remove(index);
}

/** An element whose name or attributes changed, or a subtree that came, went or moved. */
export interface Change {
  readonly node: Working;
  readonly kind: 'changed' | 'moved';
}

/**
 * Changes a working tree and writes down each change as operations. `apply`, `diff`, `normalizeDocument`
 * and drafts all change trees through it. It checks nothing: each of them has its own way to refuse.
 */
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

  /** A frozen copy of the log. The log itself has spare capacity, which would be most of an undo step's memory. */
  get operations(): List<Operation> {
    return list([...(this.log as Operation[])]);
  }

  /** A node's path, if there is a log and the node is in the tree. */
  private logPath(node: Working): Path | null {
    if (!this.log) return null;
    return rootOf(node) === this.root ? node.path : null;
  }

  private write(operation: Operation): void {
    if (!this.log) return;
    releaseSources(operation);
    this.log.push(Object.freeze(operation));
  }

  /** Makes a change at `target`, and logs what `describe` gives. A change inside an attribute is logged as a new attribute. */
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
      for (let i = 0; i < nodes.length; i++) attach(parent, index + i, nodes[i]);
    };
    this.perform(parent, change, (path) => ({ type: 'insert', path, index, nodes: list(snapshots(nodes)) }));
  }

  remove(parent: Working, index: number, count: number): Working[] {
    const nodes: Working[] = [];
    for (let i = 0; i < count; i++) nodes.push(parent.children.at(index + i) as Working);
    this.note(nodes, 'moved');
    const change = (): void => {
      for (let i = 0; i < count; i++) detach(parent, index);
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
    attach(parent, index, detach(source, node.index));
    this.write({ type: 'move', from, to: node.path });
  }

  /** Moves a child to before another, or with `null` to the end, unless it is there already. */
  moveBefore(node: Working, parent: Working, next: Working | null): void {
    const place = next?.index ?? parent.children.length;
    const index = node.parent === parent && node.index < place ? place - 1 : place;
    if (node.parent !== parent || node.index !== index) this.move(node, parent, index);
  }

  /** A node's text. Marks that don't fit it go first, in an operation whose inverse brings them back. */
  textOf(node: Working): Rope {
    if (node.hasStrayMarks) {
      const record = node.record as DataNode;
      this.set(node, 'spelling', withMarks(record.spelling, marksIn(ropeOf(record))) ?? null);
    }
    return node.text;
  }

  private setText(
    node: Working,
    text: Rope,
    { offset, remove, insert }: Omit<SpliceOperation, 'type' | 'path' | 'marks'>,
    lost: Mark[],
    gained: Mark[],
  ): void {
    const marks =
      lost.length + gained.length > 0 && Object.freeze({ remove: list(lost), insert: list(gained) });
    const change = (): void => {
      node.text = text;
      afterSplice(node, offset, remove.length, insert.length);
    };
    this.perform(node, change, (path) => {
      const splice = { type: 'splice', path, offset, remove, insert } as const;
      return marks ? { ...splice, marks } : splice;
    });
  }

  /** Changes only the marks of a node's data, by a splice of no text. Unlike other splices, it costs all the marks. */
  respell(node: Working, offset: number, change: { remove: readonly Mark[]; insert: readonly Mark[] }): void {
    if (change.remove.length + change.insert.length === 0) return;
    const text = this.textOf(node);
    const placed = (marks: readonly Mark[]): Mark[] => marks.map((mark) => shiftMark(mark, offset));
    const before = marksIn(text);
    const wanted = [...marksNotIn(before, placed(change.remove)), ...placed(change.insert)];
    const after = fittingMarks(
      wanted.sort((a, b) => a.offset - b.offset || a.length - b.length),
      text.data.length,
    );
    const [lost, gained] = [marksNotIn(before, after), marksNotIn(after, before)].map((marks) =>
      marks.map((mark) => shiftMark(mark, -offset)),
    );
    if (lost.length + gained.length === 0) return;
    this.setText(node, makeRope(text.data, after), { offset, remove: '', insert: '' }, lost, gained);
  }

  /** Drops the marks that a split or merge at an offset would break, in an operation whose inverse brings them back. */
  private dropMarksAt(node: Working, offset: number): void {
    this.respell(node, offset, { remove: marksIn(this.textOf(node), offset, offset), insert: [] });
  }

  /** Replaces text. Without `marks`, what the old and the new text have in common keeps its spelling. */
  splice(node: Working, { offset, count, inserted }: Splice, marks?: MarkChange): void {
    const text = this.textOf(node);
    const end = Math.min(offset + count, text.data.length);
    const remove = textBetween(text, offset, end);
    if (remove === '' && inserted === '') {
      if (marks) this.respell(node, offset, marks);
      return;
    }
    const lost = marksIn(text, offset, end);
    const wanted = marks?.insert ?? carriedMarks(lost, remove, inserted);
    const gained = fittingMarks(wanted, inserted.length);
    const result = spliceRope(text, offset, end, makeRope(inserted, gained));
    this.setText(node, result, { offset, remove, insert: inserted }, lost, gained);
    // Undoing a change in the middle of a reference brings back a mark that is longer than the splice.
    if (gained.length < wanted.length)
      this.respell(node, offset, { remove: [], insert: marksNotIn(wanted, gained) });
  }

  /** Splits a Text or CDATA node, and gives the second half. */
  split(node: Working, offset: number, userData?: UserData): Working {
    this.dropMarksAt(node, offset);
    const { text, list: siblings } = node;
    const second = new Working(
      finish({ nodeType: node.record.nodeType, data: '', ...(userData && { userData }) } as TextNode),
    );
    second.text = ropeAfter(text, offset);
    if (!siblings) {
      this.splice(node, { offset, count: text.data.length, inserted: '' });
    } else {
      const change = (): void => {
        node.text = ropeBefore(text, offset);
        siblings.insert(node.index + 1, second);
        afterSplit(node, second, offset);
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
    this.dropMarksAt(node, offset);
    this.dropMarksAt(second, 0);
    const { userData } = second.record;
    const change = (): void => {
      beforeMerge(node, second, offset);
      node.text = joinRopes(node.text, second.text);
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
    const before: Json = Reflect.get('data' in node.record ? node.snapshot() : node.record, field) ?? null;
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
