import { expectArray, expectInteger, expectObject, isObject, wrongType } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { EMPTY, list } from '../../core/node/records.js';
import { PrivateFieldBase } from '../../core/node/seal.js';
import type { Json, List, TreeNode } from '../../core/node/types.js';
import { undraft } from '../../core/util/immer.js';
import { type Operation, ownOperations } from '../operations/operation.js';
import type { PointRange } from '../operations/points.js';
import { ownSelection } from './selection.js';

/** A history as a value: its fields, and the checks of one that comes from elsewhere. */

/** Changes that can't be undone, in their order. They are kept in batches, so that one more copies few. */
export type Others = List<List<Operation>>;

/** What one undo takes back. */
export interface HistoryStep<Selection = PointRange> {
  /** What the step did, in order. Undo applies their inverse. */
  readonly operations: List<Operation>;
  /** The selection that undo restores. */
  readonly selectionBefore: Selection | null;
  /** The selection that redo restores. */
  readonly selectionAfter: Selection | null;
  /** What others changed between this step and the next one towards the present. */
  readonly others?: Others;
}

/** A tree with the steps that led to it, and those that were undone. A selection is any JSON value. */
export interface TreeHistory<Root extends TreeNode = TreeNode, Selection = PointRange> {
  /** The tree as it is now. */
  readonly present: Root;
  /** The selection in `present`, which undo and redo restore with the tree. */
  readonly selection: Selection | null;
  /** The step that `undo` takes back is the last. */
  readonly past: List<HistoryStep<Selection>>;
  /** The step that `redo` makes again is the last. */
  readonly future: List<HistoryStep<Selection>>;
  /** The group that the next commit can join. */
  readonly group: string | number | null;
  /** How many steps `past` keeps. Older ones are forgotten. */
  readonly limit: number;
  /** What others changed since the last undoable commit, undo or redo. */
  readonly others?: Others;
}

export type AnyHistory = TreeHistory<TreeNode, Json>;

export type AnyStep = HistoryStep<Json>;

/** A private field on the histories, and the lists of steps or of batches, that are known to be well-formed and deeply frozen. */
class Checked extends PrivateFieldBase {
  readonly #isChecked = true;

  static has(value: unknown): boolean {
    return value === EMPTY || (Array.isArray(value) && #isChecked in value && value.#isChecked);
  }

  static isHistory(value: unknown): value is AnyHistory {
    return isObject(value) && #isChecked in value;
  }
}

export const isCheckedList = Checked.has;

/** Freezes a new list of steps or batches that are well-formed. */
export function checkedList<T extends AnyStep | List<Operation>>(items: readonly T[]): List<T> {
  if (items.length > 0) new Checked(items);
  return list(items);
}

export const isPlainHistory = Checked.isHistory;

/** Freezes a new history whose fields are well-formed and deeply frozen, and to which no user has added one. */
export function plainHistory(history: AnyHistory): AnyHistory {
  new Checked(history);
  return Object.freeze(history);
}

function ownOthers(value: unknown): Others {
  const batches = expectArray(undraft(value), 'others');
  return Checked.has(batches)
    ? (batches as Others)
    : checkedList(batches.map((batch) => list(ownOperations(batch))));
}

function ownSteps(value: unknown, what: string): List<AnyStep> {
  const steps = expectArray(undraft(value), what);
  if (Checked.has(steps)) return steps as List<AnyStep>;
  return checkedList(
    steps.map((step) => {
      const { operations, selectionBefore, selectionAfter, others } = expectObject(step, `a step of ${what}`);
      const own = makeStep(
        ownOperations(operations),
        ownSelection(selectionBefore),
        ownSelection(selectionAfter),
      );
      return others === undefined ? own : Object.freeze({ ...own, others: ownOthers(others) });
    }),
  );
}

export function makeStep(
  operations: readonly Operation[],
  selectionBefore: Json,
  selectionAfter: Json,
): AnyStep {
  return Object.freeze({ operations: list(operations), selectionBefore, selectionAfter });
}

export function ownGroup(group: unknown): string | number | null {
  if (group === undefined || group === null) return null;
  return typeof group === 'string' || Number.isFinite(group)
    ? (group as string | number)
    : wrongType('group', 'a string or number', group);
}

function ownLimit(limit: unknown): number {
  // JSON has no Infinity.
  if (limit === Infinity) return Number.MAX_SAFE_INTEGER;
  return expectInteger(limit, 'limit') >= 0 ? (limit as number) : wrongType('limit', 'at least 0', limit);
}

export function isHistory(value: unknown): boolean {
  return isObject(value) && 'present' in value && 'past' in value && 'future' in value;
}

/** The well-formed, deeply frozen form of a history from anywhere: itself, if it is that already. */
export function ownHistory(value: unknown): AnyHistory {
  if (Checked.isHistory(value)) return value;
  if (!isHistory(value)) wrongType('the history', 'a history, as createHistory makes it', value);
  const given = undraft(value) as AnyHistory;
  const present = own(given.present, "the history's present");
  const selection = ownSelection(given.selection);
  const past = ownSteps(given.past, 'past');
  const future = ownSteps(given.future, 'future');
  const group = ownGroup(given.group);
  const limit = ownLimit(given.limit);
  const others = given.others === undefined ? undefined : ownOthers(given.others);
  const isSame =
    Object.isFrozen(given) &&
    present === given.present &&
    selection === given.selection &&
    past === given.past &&
    future === given.future &&
    group === given.group &&
    limit === given.limit &&
    others === given.others;
  if (isSame) return given;
  const fields = { present, selection, past, future, group, limit };
  return plainHistory(others ? { ...fields, others } : fields);
}
