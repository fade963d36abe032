/**
 * Undo and redo for a Redux store whose state holds a tree. It needs no Redux package itself.
 *
 * @module persistent-dom/redux
 */

import { diff } from './changes/diff/diff.js';
import {
  type CommitOptions,
  commit,
  createHistory,
  jump as jumpBy,
  record,
} from './changes/history/history.js';
import {
  isCheckedList,
  isHistory,
  ownGroup,
  ownHistory,
  type TreeHistory,
} from './changes/history/record.js';
import { ownSelection } from './changes/history/selection.js';
import type { Operation } from './changes/operations/operation.js';
import type { PointRange } from './changes/operations/points.js';
import { expectBoolean, expectFunction, expectOptions, isObject } from './core/node/arguments.js';
import { own } from './core/node/own.js';
import { normalStateOf } from './core/node/seal.js';
import type { Json, TreeNode } from './core/node/types.js';

type Action = { type: string };

const DEFAULT_NAME = 'persistent-dom';

/** An action creator that Redux Toolkit's `addCase`, `isAnyOf` and listeners know as one of their own. */
interface ActionCreator<Args extends unknown[], A extends Action> {
  (...args: Args): A;
  /** The `type` of the actions that it makes. */
  readonly type: string;
  /** Whether an action has that type. */
  match(action: unknown): action is A;
}

/** The creators of the actions that one undoable reducer answers to. */
export interface HistoryActions {
  /** Takes back the last step. Does nothing if there is none. */
  readonly undo: ActionCreator<[], Action>;
  /** Makes the last undone step again. Does nothing if there is none. */
  readonly redo: ActionCreator<[], Action>;
  /** Undoes `-steps` steps or redoes `steps`. */
  readonly jump: ActionCreator<
    [steps: number],
    Action & {
      /** How many steps to redo, or if negative to undo. */
      payload: number;
    }
  >;
  /** Forgets all steps, and keeps the tree. */
  readonly clear: ActionCreator<[], Action>;
  /** Commits operations. Without any it only sets the selection. */
  readonly applyOperations: ActionCreator<
    [operations: readonly Operation[], options?: CommitOptions<unknown>],
    Action & {
      /** The operations, which apply to `present`. */
      payload: readonly Operation[];
      /** The options of `commit`. */
      meta: CommitOptions<unknown>;
    }
  >;
}

function creator<Args extends unknown[], Extra>(
  type: string,
  fields: (...args: Args) => Extra,
): ActionCreator<Args, Action & Extra> {
  return Object.assign((...args: Args) => ({ type, ...fields(...args) }), {
    type,
    match: (action: unknown): action is Action & Extra => isObject(action) && action.type === type,
    toString: () => type,
  });
}

/** The actions for `undoable(reducer, { name })`, where a store has more than one history. */
export function historyActions(name = DEFAULT_NAME): HistoryActions {
  return {
    undo: creator(`${name}/undo`, () => ({})),
    redo: creator(`${name}/redo`, () => ({})),
    jump: creator(`${name}/jump`, (payload) => ({ payload })),
    clear: creator(`${name}/clear`, () => ({})),
    applyOperations: creator(`${name}/applyOperations`, (payload, meta = {}) => ({ payload, meta })),
  };
}

const unnamed = /* @__PURE__ */ historyActions();

/** The action that undoes one step. */
export const undo: HistoryActions['undo'] = unnamed.undo;
/** The action that redoes one step. */
export const redo: HistoryActions['redo'] = unnamed.redo;
/** The action that undoes `-steps` steps or redoes `steps`. */
export const jump: HistoryActions['jump'] = unnamed.jump;
/** The action that forgets all steps, and keeps the tree. */
export const clear: HistoryActions['clear'] = unnamed.clear;
/** The action that commits operations, with the options of `commit`. */
export const applyOperations: HistoryActions['applyOperations'] = unnamed.applyOperations;

/** Options of `undoable`. */
export interface UndoableOptions<A> {
  /** How many steps can be undone. 1,000 by default. */
  readonly limit?: number;
  /** The group of an action. Consecutive changes in one group undo as one. */
  readonly group?: (action: A) => string | number | null | undefined;
  /** Makes it answer to `historyActions(name)` instead of the unnamed actions. */
  readonly name?: string;
}

/**
 * What `undoable` makes of a reducer. The condition always holds: TypeScript puts off a generic call that
 * plainly returns a function, and in `configureStore({ reducer: { doc: undoable(r) }, middleware })` that
 * is too late to infer the state.
 */
export type HistoryReducer<Root extends TreeNode, A, Selection = PointRange> = [Root] extends [TreeNode]
  ? (state: TreeHistory<Root, Selection> | undefined, action: A) => TreeHistory<Root, Selection>
  : never;

const OPTION_CHECKS: Readonly<Record<keyof CommitOptions, (value: unknown) => unknown>> = {
  group: ownGroup,
  selection: ownSelection,
  selectionBefore: ownSelection,
  undoable: (value) => expectBoolean(value, 'undoable'),
};

/** The `meta` of an app's action is the app's. What has the name of an option but can't be one is not meant for us. */
function commitOptionsIn(meta: unknown): CommitOptions<Json> {
  const isOption = ([name, value]: [string, unknown]): boolean => {
    if (!Object.hasOwn(OPTION_CHECKS, name)) return false;
    try {
      OPTION_CHECKS[name as keyof CommitOptions](value);
      return true;
    } catch {
      return false;
    }
  };
  return isObject(meta) ? Object.fromEntries(Object.entries(meta).filter(isOption)) : {};
}

/**
 * Wraps a reducer whose state is a tree, so that the state is a history with that tree as `present`.
 * An action's `meta` may have the options of `commit`. A preloaded state may be a history or a bare tree.
 */
export function undoable<Root extends TreeNode, A extends Action, Selection = PointRange>(
  reducer: (state: Root | undefined, action: A) => Root,
  options?: UndoableOptions<A>,
): HistoryReducer<Root, A, Selection> {
  expectFunction(reducer, 'the reducer');
  const { limit, group, name = DEFAULT_NAME } = expectOptions(options);
  type State = TreeHistory<TreeNode, Json>;

  function reduce(history: State, action: A): State {
    const { payload, meta } = action as { payload?: unknown; meta?: unknown };
    const settings = (given: CommitOptions<Json>): CommitOptions<Json> => ({
      ...given,
      group: given.group ?? group?.(action),
    });
    switch (action.type) {
      case `${name}/undo`:
        return jumpBy(history, -1);
      case `${name}/redo`:
        return jumpBy(history, 1);
      case `${name}/jump`:
        return jumpBy(history, payload as number);
      case `${name}/clear`:
        return createHistory(history.present, history);
      case `${name}/applyOperations`:
        return commit(history, payload as Operation[], settings(isObject(meta) ? meta : {}));
      default: {
        const present = own(reducer(history.present as Root, action), "the reducer's result");
        return present === history.present
          ? history
          : record(history, present, diff(history.present, present), settings(commitOptionsIn(meta)));
      }
    }
  }

  function historyReducer(state: State | Root | undefined, action: A): State {
    if (state === undefined) return createHistory(reducer(undefined, action), { limit });
    return reduce(isHistory(state) ? ownHistory(state) : createHistory(state as Root, { limit }), action);
  }

  return historyReducer as HistoryReducer<Root, A, Selection>;
}

/**
 * A setting for Redux Toolkit's `serializableCheck`. It skips our trees and histories, which are checked
 * already, and still checks the rest of the state and of each action.
 */
export const serializableCheck: {
  /** Gives no entries for what is checked already, so that the check doesn't walk it. */
  readonly getEntries: (value: object) => [string, unknown][];
  /** The cache would walk each new tree, to see whether all of it is frozen. */
  readonly disableCache: true;
} = {
  getEntries: (value) =>
    normalStateOf(value) !== undefined || isCheckedList(value) ? [] : Object.entries(value),
  disableCache: true,
};
