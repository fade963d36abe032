import * as Y from 'yjs';
import { diff } from '../../changes/diff/diff.js';
import type { CommitOptions } from '../../changes/history/history.js';
import { ownGroup } from '../../changes/history/record.js';
import { apply, applyTo } from '../../changes/operations/apply.js';
import { Editor } from '../../changes/operations/editor.js';
import { type Operation, ownOperations } from '../../changes/operations/operation.js';
import type { Point } from '../../changes/operations/points.js';
import { spelledOut } from '../../changes/rebase/transform.js';
import { expectFunction, expectOptions } from '../../core/node/arguments.js';
import { describeValue, fail } from '../../core/node/errors.js';
import { EMPTY, list, makeFragment } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { Budget, type Limits } from '../../formats/shared/limits.js';
import { Fields, VERSION_KEY } from './fields.js';
import { FIELDS, FORMAT_VERSION, MARK, OPEN, RANGE_END, RANGE_START, SEQUENCE } from './format.js';
import { Mirror } from './mirror.js';
import type { Token } from './nesting.js';
import type { Part } from './parts.js';
import { fromRelative, toRelative } from './positions.js';
import { Scribe } from './scribe.js';
import { expectYDoc } from './seed.js';
import { changedItems, charactersOf, isBy, Pen, runAfter, STRUCTURE } from './sequence.js';

/** Options of `bindYDoc`. */
export interface BindOptions extends Pick<Limits, 'maxNodes' | 'maxDepth'> {
  /** Hears of what another client wrote that had to be left out, and of a tree that is beyond the limits. */
  readonly onError?: (error: Error) => void;
}

/** Hears of each change to `present`, as the operations that lead to it from the last one. */
export type Listener = (
  operations: List<Operation>,
  change: { readonly present: TreeNode; readonly isLocal: boolean },
) => void;

/** A Y.Doc as a frozen tree. Its functions can be passed around on their own. */
export interface YBinding<Root extends TreeNode = TreeNode> {
  /** The tree as it is now. Until the Y.Doc has one, an empty fragment. */
  readonly present: Root;
  /** Applies operations to `present` and shares them. Consecutive commits with one `group` are undone together. */
  commit(operations: readonly Operation[], options?: Pick<CommitOptions, 'group'>): void;
  /** Takes back this binding's last step, and nothing of anyone else's. */
  undo(): void;
  redo(): void;
  canUndo(): boolean;
  canRedo(): boolean;
  /** Gives a function that ends the subscription. */
  subscribe(listener: Listener): () => void;
  toRelativePosition(point: Point): Y.RelativePosition;
  /** Takes a position or its JSON. Gives `null` for one in a change that has not arrived. */
  fromRelativePosition(position: object): Point | null;
  destroy(): void;
}

/** The splices that a transaction made in some texts. A diff could not tell which of two like letters is new. */
function splicesIn(transaction: Y.Transaction, text: Y.Text, parts: readonly Part[]): Operation[] {
  return parts.flatMap((part) => {
    const { path } = part;
    let offset = 0;
    return part.itemsIn(text).flatMap((item): Operation[] => {
      const isNew = item.id.clock >= (transaction.beforeState.get(item.id.client) ?? 0);
      const isGone = item.deleted && !isNew && Y.isDeleted(transaction.deleteSet, item.id);
      const [remove, insert] = [isGone, isNew && !item.deleted].map((is) => (is ? charactersOf(item) : ''));
      const splice =
        path && remove + insert !== ''
          ? [{ type: 'splice', path: list(path), offset, remove, insert } as const]
          : [];
      offset += item.deleted ? 0 : charactersOf(item).length;
      return splice;
    });
  });
}

const NOTHING = /* @__PURE__ */ makeFragment([]);

class Connection {
  present: TreeNode = NOTHING;
  readonly mirror: Mirror;
  readonly history: Y.UndoManager;
  readonly listeners = new Set<Listener>();
  private readonly map: Y.Map<unknown>;
  private readonly news: Parameters<Listener>[] = [];
  private isTelling = false;
  /** Why `present` is not what the Y.Doc has, and can't be changed. */
  private fault: Error | null = null;
  private group: unknown = null;
  /** The answers during one undo, which have to be the same for both tokens of a node. */
  private readonly kept = new Map<Token, boolean>();

  constructor(
    private readonly ydoc: Y.Doc,
    private readonly options: BindOptions,
  ) {
    const text = ydoc.getText(SEQUENCE);
    this.map = ydoc.getMap(FIELDS);
    const report = (error: unknown): void =>
      options.onError?.(
        new TypeError(`Part of the shared document is left out: ${(error as Error).message}`),
      );
    this.mirror = new Mirror(text, new Fields(this.map, report), options, report);
    this.mirror.refresh();
    this.publish(EMPTY);
    if (this.fault) throw this.fault;
    this.news.length = 0;
    this.history = new Y.UndoManager([text, this.map], {
      trackedOrigins: new Set([this]),
      captureTimeout: Infinity,
      deleteFilter: (item) => !this.isKept(item),
    });
    ydoc.on('beforeObserverCalls', this.receive);
    ydoc.on('afterTransaction', this.tell);
  }

  destroy(): void {
    this.ydoc.off('beforeObserverCalls', this.receive);
    this.ydoc.off('afterTransaction', this.tell);
    this.history.destroy();
    this.listeners.clear();
    this.fault = new DOMException('This binding was destroyed', 'InvalidStateError');
  }

  /** Whether an undo leaves an item: one of the two tokens of a node of mine that another has put something into. */
  private isKept(item: Y.Item): boolean {
    const token = this.mirror.nesting.known(item);
    if (!token?.partner || !this.history.undoing) return false;
    const node = token.kind === OPEN ? token : token.partner;
    if (!this.kept.has(node)) this.kept.set(node, this.holdsOthers(node));
    return this.kept.get(node) as boolean;
  }

  private holdsOthers(top: Token): boolean {
    const isOthers = (other: Y.Item): boolean => !other.deleted && !isBy(other, this.ydoc);
    const nodes = [top];
    for (const node of nodes) {
      for (const inner of node.tokens.filter(({ kind }) => kind !== RANGE_START)) {
        if (inner.kind !== RANGE_END && isOthers(inner.item as Y.Item)) return true;
        if (runAfter(this.mirror.text, inner.item).some(isOthers)) return true;
        if (inner.kind === OPEN && inner !== node) nodes.push(inner);
      }
    }
    return false;
  }

  private check(): void {
    const version = this.map.get(VERSION_KEY) ?? FORMAT_VERSION;
    if (version !== FORMAT_VERSION) {
      fail(
        'NotSupportedError',
        `This Y.Doc has format version ${describeValue(version)}, and we read ${FORMAT_VERSION}. Use a newer persistent-dom`,
      );
    }
    const budget = new Budget(this.options);
    budget.addNodes(this.mirror.root?.size ?? 0);
    budget.checkDepth(this.mirror.root?.depth ?? 0);
  }

  /** Makes the mirror's tree the present. `known` are operations that lead to it, or unless `isExact` probably do. */
  private publish(known: readonly Operation[], { isLocal = false, isExact = false } = {}): void {
    const before = this.present;
    const after = this.mirror.root?.record ?? NOTHING;
    try {
      this.check();
      this.fault = null;
    } catch (error) {
      this.fault = error as Error;
      return;
    }
    if (after === before) return;
    this.present = after;
    if (this.listeners.size === 0) return;
    let operations: readonly Operation[];
    try {
      operations = [...ownOperations(known), ...(isExact ? [] : diff(apply(before, known), after))];
    } catch {
      operations = diff(before, after);
    }
    this.news.push([list(operations), Object.freeze({ present: after, isLocal })]);
  }

  private readonly receive = (transaction: Y.Transaction): void => {
    const { mirror, map } = this;
    const keys = transaction.changed.get(map as never);
    if (transaction.origin === this || !(keys || transaction.changed.has(mirror.text as never))) return;
    for (const key of keys ?? []) if (key !== null) mirror.noteFields(mirror.fields.note(key));
    for (const item of changedItems(transaction, mirror.text)) mirror.note(item);
    let splices: readonly Operation[] = EMPTY;
    let isPlain = !keys && !this.fault && transaction.doc._transactionCleanups.at(-1) === transaction;
    const isSimple = mirror.refresh((texts) => {
      if (this.listeners.size > 0) splices = splicesIn(transaction, mirror.text, texts);
      isPlain &&= texts.every((part) => part.isText && !part.runs.some(({ kind }) => kind === MARK));
    });
    this.publish(splices, { isLocal: transaction.origin === this.history, isExact: isSimple && isPlain });
    if (this.fault) this.options.onError?.(this.fault);
  };

  /** In order, also when a listener commits. */
  private readonly tell = (): void => {
    if (this.isTelling) return;
    this.isTelling = true;
    try {
      for (let news = this.news.shift(); news; news = this.news.shift())
        for (const listener of [...this.listeners]) listener(...news);
    } finally {
      this.isTelling = false;
    }
  };

  /** Unlike a counter of our own, a client's clock never gives a number twice, however many bindings there are. */
  private idsFor(pen: Pen): () => string {
    const client = pen.client(STRUCTURE);
    const prefix = `${this.ydoc.clientID.toString(36)}.${Y.getState(this.ydoc.store, client).toString(36)}`;
    let count = 0;
    return () => `${prefix}.${(count++).toString(36)}`;
  }

  commit(operations: readonly Operation[], options: Pick<CommitOptions, 'group'> | undefined): void {
    const { mirror } = this;
    const group = ownGroup(expectOptions(options).group);
    if (this.fault) throw this.fault;
    if (!mirror.root)
      fail('InvalidStateError', 'The Y.Doc has no tree yet. Seed it, or wait until it has synced');
    // What the editor writes down is complete, and all of it is known to apply before any is shared.
    const editor = new Editor(this.present, { isLogged: true });
    applyTo(editor, operations);
    const made = (editor.log as Operation[]).flatMap(spelledOut);
    if (made.length === 0) return;
    if (group === null || group !== this.group) this.history.stopCapturing();
    this.group = group;
    this.ydoc.transact((transaction) => {
      const pen = new Pen(mirror.text, transaction, (item) => mirror.note(item));
      const scribe = new Scribe(mirror, pen, this.idsFor(pen));
      for (const operation of made) scribe.write(operation);
      this.publish(made, { isLocal: true });
    }, this);
    const fault = this.fault as Error | null;
    if (!fault) return;
    this.travel('undo');
    this.history.clear(false, true);
    throw fault;
  }

  travel(direction: 'undo' | 'redo'): void {
    this.group = null;
    this.history[direction]();
    this.kept.clear();
  }
}

/** Follows the tree in a Y.Doc, and changes it by operations. */
export function bindYDoc<Root extends TreeNode = TreeNode>(
  ydoc: Y.Doc,
  options?: BindOptions,
): YBinding<Root> {
  const settings = { ...expectOptions(options) };
  if (settings.onError !== undefined) expectFunction(settings.onError, 'onError');
  const connection = new Connection(expectYDoc(ydoc), settings);
  const binding: YBinding<Root> = {
    get present() {
      return connection.present as Root;
    },
    commit: (operations, commitOptions) => connection.commit(operations, commitOptions),
    undo: () => connection.travel('undo'),
    redo: () => connection.travel('redo'),
    canUndo: () => connection.history.canUndo(),
    canRedo: () => connection.history.canRedo(),
    subscribe(listener) {
      expectFunction(listener, 'the listener');
      connection.listeners.add(listener);
      return () => void connection.listeners.delete(listener);
    },
    toRelativePosition: (point) => toRelative(connection.mirror, point),
    fromRelativePosition: (position) => fromRelative(connection.mirror, position),
    destroy: () => connection.destroy(),
  };
  return Object.freeze(binding);
}
