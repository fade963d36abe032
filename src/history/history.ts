/** Undo and redo as a frozen value. It holds one tree and operations, so its memory follows the edits. */

import { applyTo } from '../change/apply.js';
import { Editor } from '../change/editor.js';
import {
  type AttributeOperation,
  invert,
  type Operation,
  ownOperations,
  type SpliceOperation,
} from '../change/operation.js';
import { mapPoint, type Point, type PointRange } from '../change/points.js';
import {
  expectArray,
  expectInteger,
  expectObject,
  expectOptions,
  isObject,
  wrongType,
} from '../node/arguments.js';
import { undraft } from '../node/immer.js';
import { isEqualJson, ownJson } from '../node/json.js';
import { own } from '../node/own.js';
import { EMPTY, list } from '../node/records.js';
import type { Json, List, TreeNode } from '../node/types.js';
import { isPathStep } from '../tree/cursor.js';

/** What one undo takes back. */
export interface HistoryStep<Selection = PointRange> {
  readonly operations: List<Operation>;
  readonly selectionBefore: Selection | null;
  readonly selectionAfter: Selection | null;
}

/** A tree with the steps that led to it, and those that were undone. A selection is any JSON value. */
export interface TreeHistory<Root extends TreeNode = TreeNode, Selection = PointRange> {
  readonly present: Root;
  readonly selection: Selection | null;
  /** The step that `undo` takes back is the last. */
  readonly past: List<HistoryStep<Selection>>;
  /** The step that `redo` makes again is the last. */
  readonly future: List<HistoryStep<Selection>>;
  /** The group that the next commit can join. */
  readonly group: string | number | null;
  readonly limit: number;
}

/** Options of `createHistory`. */
export interface HistoryOptions<Selection = PointRange> {
  /** How many steps can be undone. 1,000 by default. */
  readonly limit?: number | undefined;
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
}

type AnyHistory = TreeHistory<TreeNode, Json>;
type Step = HistoryStep<Json>;

/** Lists of steps that are known to be well-formed and deeply frozen. */
const checked = new WeakSet<object>([EMPTY]);

export function isCheckedList(value: object): boolean {
  return checked.has(value);
}

function stepList(steps: readonly Step[]): List<Step> {
  const frozen = list(steps);
  checked.add(frozen);
  return frozen;
}

const ownSelection = (selection: unknown): Json => ownJson(selection ?? null, 'a selection');

function ownSteps(value: unknown, what: string): List<Step> {
  const steps = expectArray(undraft(value), what);
  if (checked.has(steps)) return steps as List<Step>;
  return stepList(
    steps.map((step) => {
      const { operations, selectionBefore, selectionAfter } = expectObject(step, `a step of ${what}`);
      return makeStep(ownOperations(operations), ownSelection(selectionBefore), ownSelection(selectionAfter));
    }),
  );
}

function makeStep(operations: readonly Operation[], selectionBefore: Json, selectionAfter: Json): Step {
  return Object.freeze({ operations: list(operations), selectionBefore, selectionAfter });
}

function ownGroup(group: unknown): string | number | null {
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
  if (!isHistory(value)) wrongType('the history', 'a history, as createHistory makes it', value);
  const given = undraft(value) as AnyHistory;
  const history: AnyHistory = {
    present: own(given.present, "the history's present"),
    selection: ownSelection(given.selection),
    past: ownSteps(given.past, 'past'),
    future: ownSteps(given.future, 'future'),
    group: ownGroup(given.group),
    limit: ownLimit(given.limit),
  };
  const isSame =
    Object.isFrozen(given) &&
    Object.entries(history).every(([key, field]) => Reflect.get(given, key) === field);
  return isSame ? given : Object.freeze(history);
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

/** One splice for two that touch, as those of typing and deleting do. */
function joinSplices(first: SpliceOperation, second: SpliceOperation): SpliceOperation | null {
  const start = second.offset - first.offset;
  const end = start + second.remove.length;
  if (
    first.marks ||
    second.marks ||
    start > first.insert.length ||
    end < 0 ||
    !isEqualJson(first.path, second.path)
  )
    return null;
  return Object.freeze({
    ...first,
    offset: Math.min(first.offset, second.offset),
    remove:
      second.remove.slice(0, Math.max(0, -start)) +
      first.remove +
      second.remove.slice(first.insert.length - start),
    insert: first.insert.slice(0, Math.max(0, start)) + second.insert + first.insert.slice(end),
  });
}

/** One operation for two changes of one attribute, as those of dragging are. */
function joinAttributes(first: AttributeOperation, second: AttributeOperation): AttributeOperation | null {
  const isSame =
    first.after &&
    second.before &&
    second.after &&
    first.index === second.index &&
    isEqualJson(first.path, second.path);
  return isSame ? Object.freeze({ ...first, after: second.after }) : null;
}

function concatOperations(earlier: readonly Operation[], later: readonly Operation[]): Operation[] {
  const [last, next] = [earlier.at(-1), later[0]];
  const joined =
    (last?.type === 'splice' && next.type === 'splice' && joinSplices(last, next)) ||
    (last?.type === 'attribute' && next.type === 'attribute' && joinAttributes(last, next));
  return joined ? withLast(earlier, joined).concat(later.slice(1)) : earlier.concat(later);
}

function withLast<T>(items: readonly T[], last: T): T[] {
  const copy = [...items];
  copy[copy.length - 1] = last;
  return copy;
}

function isPoint(value: unknown): value is Point {
  return (
    isObject(value) &&
    Array.isArray(value.path) &&
    value.path.every(isPathStep) &&
    Number.isInteger(value.offset) &&
    (value.offset as number) >= 0
  );
}

/** Moves each point in a selection, at any depth, along with the operations. */
function followSelection(selection: Json, operations: readonly Operation[]): Json {
  const follow = (value: unknown): unknown => {
    if (isPoint(value)) return { ...value, ...mapPoint(value, operations, { followMoves: true }) };
    if (Array.isArray(value)) return value.map(follow);
    return isObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, follow(part)]))
      : value;
  };
  return ownSelection(follow(selection));
}

/** Adds a step whose operations are known to lead from the history's tree to `present`. */
export function record(
  history: AnyHistory,
  present: TreeNode,
  operations: readonly Operation[],
  options: CommitOptions<Json>,
): AnyHistory {
  const group = ownGroup(options.group);
  const chosen = options.selection === undefined ? undefined : ownSelection(options.selection);
  if (operations.length === 0 || present === history.present) {
    return chosen === undefined || isEqualJson(chosen, history.selection)
      ? history
      : Object.freeze({ ...history, selection: chosen });
  }
  const before =
    options.selectionBefore === undefined ? history.selection : ownSelection(options.selectionBefore);
  const selection = chosen === undefined ? followSelection(before, operations) : chosen;
  const open = group !== null && group === history.group ? history.past.at(-1) : undefined;
  // Unlike push, concat and slice leave no spare capacity, which would be most of a step's memory.
  const steps = open
    ? withLast(
        history.past,
        makeStep(concatOperations(open.operations, operations), open.selectionBefore, selection),
      )
    : history.past.concat([makeStep(operations.slice(), before, selection)]);
  const past = steps.length > history.limit ? steps.slice(steps.length - history.limit) : steps;
  return Object.freeze({ ...history, present, selection, past: stepList(past), future: EMPTY, group });
}

/** Applies operations as a step that can be undone. A commit of nothing adds no step, but can set the selection. */
export function commit<H extends TreeHistory<TreeNode, unknown>>(
  history: H,
  operations: readonly Operation[],
  options?: CommitOptions<H['selection']>,
): H {
  const owned = ownHistory(history);
  // What the editor writes down is complete: it has the very nodes and spelling that an undo needs.
  const editor = new Editor(owned.present, { isLogged: true });
  applyTo(editor, operations);
  return record(
    owned,
    editor.root.snapshot(),
    editor.log as Operation[],
    expectOptions(options) as CommitOptions<Json>,
  ) as H;
}

/** Undoes `-steps` steps or redoes `steps`, or as many as there are. */
export function jump<H extends TreeHistory<TreeNode, unknown>>(history: H, steps: number): H {
  const owned = ownHistory(history);
  const isUndo = expectInteger(steps, 'the number of steps') < 0;
  const [past, future] = [[...owned.past], [...owned.future]];
  const [from, to] = isUndo ? [past, future] : [future, past];
  const taken = from.splice(Math.max(0, from.length - Math.abs(steps))).reverse();
  if (taken.length === 0) return owned as H;
  const editor = new Editor(owned.present);
  applyTo(
    editor,
    taken.flatMap(({ operations }) => (isUndo ? invert(operations) : operations)),
  );
  for (const step of taken) to.push(step);
  const { selectionBefore, selectionAfter } = taken[taken.length - 1];
  const selection = isUndo ? selectionBefore : selectionAfter;
  const present = editor.root.snapshot();
  return Object.freeze({
    ...owned,
    present,
    selection,
    past: stepList(past),
    future: stepList(future),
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
