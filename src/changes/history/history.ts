/** Undo and redo as a frozen value. It holds one tree and operations, so its memory follows the edits. */

import { expectBoolean, expectInteger, expectOptions } from '../../core/node/arguments.js';
import { isEqualJson } from '../../core/node/json.js';
import { EMPTY } from '../../core/node/records.js';
import type { Json, TreeNode } from '../../core/node/types.js';
import { applyTo } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import { concatOperations } from '../operations/joining.js';
import { rememberedResult } from '../operations/last-edit.js';
import { invert, type Operation } from '../operations/operation.js';
import type { PointRange } from '../operations/points.js';
import { caughtUp, handedToLast, withOthers, withoutOthers } from './others.js';
import {
  type AnyHistory,
  type AnyStep,
  checkedList,
  isPlainHistory,
  makeStep,
  ownGroup,
  ownHistory,
  plainHistory,
  type TreeHistory,
} from './record.js';
import { followSelection, ownSelection } from './selection.js';

/** Options of `createHistory`. */
export interface HistoryOptions<Selection = PointRange> {
  /** How many steps can be undone. 1,000 by default. */
  readonly limit?: number | undefined;
  /** The selection to start with: any JSON value, and `null` by default. */
  readonly selection?: Selection | null;
}

/** Options of `commit`. */
export interface CommitOptions<Selection = PointRange> {
  /** Consecutive commits with the same group are one step. */
  readonly group?: string | number | null | undefined;
  /** The selection after the change. Without it, a point or range follows the operations. */
  readonly selection?: Selection | null | undefined;
  /** The selection that undoing the change restores. The history's current one by default. */
  readonly selectionBefore?: Selection | null | undefined;
  /** `false` changes the present and adds no step, as for another person's change. Undo and redo then pass it by. */
  readonly undoable?: boolean | undefined;
}

/** A history with no steps yet. */
export function createHistory<Root extends TreeNode, Selection = PointRange>(
  root: Root,
  options?: HistoryOptions<Selection>,
): TreeHistory<Root, Selection> {
  const { limit = 1000, selection } = expectOptions(options);
  return ownHistory({ present: root, selection, past: EMPTY, future: EMPTY, limit }) as TreeHistory<
    Root,
    Selection
  >;
}

/** Steps with one more, which may take the last one's place, and without the oldest beyond a limit. */
function withStep(
  earlier: readonly AnyStep[],
  step: AnyStep,
  limit: number,
  { replacesLast = false } = {},
): AnyStep[] {
  // V8 is quick to spread a frozen array, and slow in all else that copies one.
  const steps = [...earlier];
  if (replacesLast) steps.pop();
  else if (steps.length < limit) return steps.concat([step]);
  steps.splice(0, steps.length + 1 - limit);
  if (limit > 0) steps.push(step);
  return steps;
}

/** Adds a step whose operations are known to lead from the history's tree to `present`. */
export function record(
  history: AnyHistory,
  present: TreeNode,
  operations: readonly Operation[],
  options: CommitOptions<Json>,
): AnyHistory {
  const group = ownGroup(options.group);
  const isUndoable = expectBoolean(options.undoable ?? true, 'undoable');
  const chosen = options.selection === undefined ? undefined : ownSelection(options.selection);
  if (operations.length === 0 || present === history.present) {
    return chosen === undefined || isEqualJson(chosen, history.selection)
      ? history
      : Object.freeze({ ...history, selection: chosen });
  }
  const before =
    options.selectionBefore === undefined ? history.selection : ownSelection(options.selectionBefore);
  const selection = chosen === undefined ? followSelection(before, operations) : chosen;
  if (!isUndoable) return Object.freeze({ ...withOthers(history, present, operations), selection });

  const { others, limit } = history;
  let earlier: readonly AnyStep[] = handedToLast(history.past, others);
  const joins = group !== null && group === history.group && earlier.length > 0;
  if (joins && others) earlier = caughtUp([...earlier], history.present, 'undo');
  const open = joins ? earlier[earlier.length - 1] : undefined;
  const step = open
    ? makeStep(concatOperations(open.operations, operations), open.selectionBefore, selection)
    : makeStep(operations, before, selection);
  const past = checkedList(withStep(earlier, step, limit, { replacesLast: joins }));
  const next = { present, selection, past, future: EMPTY, group, limit };
  // A frozen object is slow to spread, so that is only done where a user may have added fields.
  const isPlain = isPlainHistory(history) || Object.keys(history).length === Object.keys(next).length;
  return isPlain ? plainHistory(next) : Object.freeze({ ...withoutOthers(history), ...next });
}

/** Applies operations, by default as a step that can be undone. A commit of nothing adds no step, but can set the selection. */
export function commit<H extends TreeHistory<TreeNode, unknown>>(
  history: H,
  operations: readonly Operation[],
  options?: CommitOptions<H['selection']>,
): H {
  const owned = ownHistory(history);
  const settings = expectOptions(options) as CommitOptions<Json>;
  const known = rememberedResult(owned.present, operations);
  if (known) return record(owned, known, operations, settings) as H;
  // What the editor writes down is complete: it has the very nodes and spelling that an undo needs.
  const editor = new Editor(owned.present, { isLogged: true });
  applyTo(editor, operations);
  return record(owned, editor.root.snapshot(), editor.operations, settings) as H;
}

/** Undoes `-steps` steps or redoes `steps`, or as many as there are. */
export function jump<H extends TreeHistory<TreeNode, unknown>>(history: H, steps: number): H {
  const owned = ownHistory(history);
  const isUndo = expectInteger(steps, 'the number of steps') < 0;

  const [past, future] = [owned.past, owned.future].map((stack) => [...handedToLast(stack, owned.others)]);
  const [from, to] = isUndo ? [past, future] : [future, past];
  const count = Math.min(from.length, Math.abs(steps));
  if (count === 0) return owned as H;
  const editor = new Editor(owned.present);
  for (let done = 0; done < count; done++) {
    if (from[from.length - 1].others) caughtUp(from, editor.root.snapshot(), isUndo ? 'undo' : 'redo');
    const step = from.pop() as AnyStep;
    applyTo(editor, isUndo ? invert(step.operations) : step.operations);
    to.push(step);
  }
  const selection = to[to.length - 1][isUndo ? 'selectionBefore' : 'selectionAfter'];
  return Object.freeze({
    ...withoutOthers(owned),
    present: editor.root.snapshot(),
    selection,
    past: checkedList(past),
    future: checkedList(future),
    group: null,
  }) as H;
}

/** Takes back the last step, and restores the selection from before it. */
export function undo<H extends TreeHistory<TreeNode, unknown>>(history: H): H {
  return jump(history, -1);
}

/** Makes the last undone step again, and restores the selection from after it. */
export function redo<H extends TreeHistory<TreeNode, unknown>>(history: H): H {
  return jump(history, 1);
}

/** Whether there is a step to undo. */
export function canUndo(history: TreeHistory<TreeNode, unknown>): boolean {
  return ownHistory(history).past.length > 0;
}

/** Whether there is a step to redo. */
export function canRedo(history: TreeHistory<TreeNode, unknown>): boolean {
  return ownHistory(history).future.length > 0;
}
