import { diff } from '../../changes/diff/diff.js';
import type { Operation } from '../../changes/operations/operation.js';
import { describeValue, fail } from '../../core/node/errors.js';
import { list, makeFragment } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import type { Limits } from '../../formats/shared/limits.js';
import { editOf, writeEdit } from './commit.js';
import { FORMAT_VERSION, VERSION_KEY } from './format.js';
import type { ItemStore } from './internals.js';
import type { Effects } from './item-writer.js';
import { addEffects, ItemWriter, noEffects } from './item-writer.js';
import { checkChange, checkSize } from './limits.js';
import { operationsBetween } from './operations.js';
import type { View } from './pieces.js';
import { TreeReader } from './reader.js';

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

export type Direction = 'undo' | 'redo';

/** What one undo or redo takes back, with the `meta` of its first commit and of its last. */
interface UndoStep {
  readonly effects: Effects;
  readonly meta: Record<Direction, unknown>;
}

const NOTHING = /* @__PURE__ */ makeFragment([]);

/** The state behind one binding: the tree that it shows, its steps for undo, and who listens. */
export class Connection {
  readonly reader: TreeReader;
  readonly listeners = new Set<Listener>();
  readonly steps: Record<Direction, UndoStep[]> = { undo: [], redo: [] };
  /** The group of the last step, while further commits can join it. */
  private group: unknown = null;
  private shown: View | null = null;
  /** Why `shown` is not what the Y.Doc has, so that it can't be changed. */
  private fault: Error | null = null;
  /** Calls to listeners and to `onError`. They wait until the transaction has ended. */
  private readonly calls: (() => void)[] = [];
  private isCalling = false;
  private unobserve: (() => void) | null;

  constructor(
    private readonly store: ItemStore,
    private readonly options: BindOptions,
  ) {
    this.reader = new TreeReader(store, options, (error) =>
      this.report(new TypeError(`Part of the shared document is left out: ${(error as Error).message}`)),
    );
    this.reader.load();
    this.check();
    this.shown = this.reader.root;
    this.makeCalls();
    this.unobserve = store.observe(() => {
      this.catchUp();
      this.makeCalls();
    });
  }

  /** Within a transaction, the Y.Doc may be ahead of its observers. */
  get root(): View | null {
    if (this.store.isChanging) this.catchUp();
    return this.shown;
  }

  get present(): TreeNode {
    return this.root?.record ?? NOTHING;
  }

  /** Throws unless the tree that is shown is the one in the Y.Doc. */
  expectCurrent(): void {
    if (this.store.isChanging) this.catchUp();
    if (this.fault) throw this.fault;
  }

  destroy(): void {
    this.unobserve?.();
    this.unobserve = null;
    this.listeners.clear();
    this.steps.undo.length = this.steps.redo.length = 0;
    this.fault = new DOMException('This binding was destroyed', 'InvalidStateError');
  }

  private report(error: Error): void {
    this.calls.push(() => this.options.onError?.(error));
  }

  /** In order, also when a listener commits. All are made even if one throws. */
  private makeCalls(): void {
    if (this.isCalling) return;
    this.isCalling = true;
    const errors: unknown[] = [];
    for (const call of this.calls) {
      try {
        call();
      } catch (error) {
        errors.push(error);
      }
    }
    this.calls.length = 0;
    this.isCalling = false;
    if (errors.length > 0) throw errors[0];
  }

  private checkVersion(): void {
    const version = this.store.map.get(VERSION_KEY) ?? 1;
    if (version === 1 || version === FORMAT_VERSION) return;
    fail(
      'NotSupportedError',
      `This Y.Doc has format version ${describeValue(version)}, and we read 1 and ${FORMAT_VERSION}. Use a newer persistent-dom`,
    );
  }

  private check(): void {
    this.checkVersion();
    checkSize(this.reader.root ?? { size: 0, depth: 0 }, this.options);
  }

  private catchUp(): void {
    if (this.unobserve && this.reader.refresh()) this.publish(false);
  }

  /** Shows the tree that was last read. `known` are the operations that lead to it. */
  private publish(isLocal: boolean, known?: readonly Operation[]): void {
    try {
      this.check();
      this.fault = null;
    } catch (error) {
      this.fault = error as Error;
      this.report(this.fault);
      return;
    }
    const [before, after] = [this.shown, this.reader.root];
    const [old, present] = [before?.record ?? NOTHING, after?.record ?? NOTHING];
    this.shown = after;
    if (old === present || this.listeners.size === 0) return;
    const operations = list([
      ...(known ?? (before && after ? operationsBetween(before, after) : diff(old, present))),
    ]);
    const change = Object.freeze({ present, isLocal });
    for (const listener of this.listeners)
      this.calls.push(() => this.listeners.has(listener) && listener(operations, change));
  }

  private writerFor(effects: Effects): ItemWriter {
    return new ItemWriter(this.store, this.reader.restorations, effects);
  }

  commit(operations: readonly Operation[], group: unknown, meta: unknown): void {
    this.expectCurrent();
    const before =
      this.shown ??
      fail('InvalidStateError', 'The Y.Doc has no tree yet. Seed it, or wait until it has synced');
    // All of it is known to apply, and to be within the limits, before any is shared.
    const edit = editOf(before.record, operations);
    if (edit.operations.length === 0) return;
    checkChange(before, edit.operations, edit.after, this.options);
    this.store.doc.transact(() => {
      const effects = noEffects();
      if (!writeEdit(this.reader, this.writerFor(effects), edit)) this.refuse(effects);
      this.addStep(effects, group, meta);
      this.publish(true, edit.operations);
    }, this);
  }

  private refuse(effects: Effects): never {
    this.writerFor(noEffects()).revert(effects);
    this.catchUp();
    return fail(
      'InvalidStateError',
      "This change can't be stored in the Y.Doc as it is now, and was taken back",
    );
  }

  private addStep(effects: Effects, group: unknown, meta: unknown): void {
    if (effects.added.length + effects.deleted.length === 0) return;
    const last = group !== null && group === this.group ? this.steps.undo.at(-1) : undefined;
    if (last) {
      addEffects(last.effects, effects);
      last.meta.redo = meta;
    } else {
      this.steps.undo.push({ effects, meta: { undo: meta, redo: meta } });
    }
    this.steps.redo.length = 0;
    this.group = group;
  }

  /** A step that no longer changes anything, since another has removed all that it made, goes along with the next. */
  travel(direction: Direction): unknown {
    const steps = this.steps[direction];
    if (steps.length === 0) return undefined;
    this.checkVersion();
    this.catchUp();
    this.group = null;
    return this.store.doc.transact(() => {
      const [before, effects] = [this.reader.root?.record, noEffects()];
      let step: UndoStep;
      do {
        step = steps.pop() as UndoStep;
        this.writerFor(effects).revert(step.effects);
        this.reader.refresh();
      } while (steps.length > 0 && this.reader.root?.record === before);
      this.steps[direction === 'undo' ? 'redo' : 'undo'].push({ effects, meta: step.meta });
      this.publish(true);
      return step.meta[direction];
    }, this);
  }
}
