import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { diff } from '../diff/diff.js';
import { apply } from '../operations/apply.js';
import { concatOperations, withLast } from '../operations/joining.js';
import { invert, type Operation } from '../operations/operation.js';
import { rebaseWith } from '../rebase/rebase.js';
import { type AnyHistory, type AnyStep, checkedList, makeStep, type Others } from './record.js';
import { followSelection } from './selection.js';

/**
 * Changes that are no step. They are only written down as they come. When a step has to be undone or redone, it is
 * rebased over them, and they are handed on to the step behind it, as they would be had that step been taken first.
 */

const BATCH = 256;

function appended(others: Others | undefined, operations: readonly Operation[]): Others {
  const last = others?.at(-1);
  if (!others || !last || last.length >= BATCH)
    return checkedList([...(others ?? []), list([...operations])]);
  return checkedList(withLast(others, list(concatOperations(last, operations))));
}

export function withOthers(history: AnyHistory, operations: readonly Operation[]): AnyHistory {
  return history.past.length + history.future.length === 0
    ? history
    : { ...history, others: appended(history.others, operations) };
}

export function withoutOthers(history: AnyHistory): AnyHistory {
  if (!('others' in history)) return history;
  const { others, ...rest } = history;
  return rest;
}

const withMore = (step: AnyStep, others: readonly List<Operation>[]): AnyStep =>
  Object.freeze({ ...step, others: checkedList([...(step.others ?? []), ...others]) });

/** A stack whose last step knows of some more changes. */
export function handedToLast(stack: readonly AnyStep[], others: Others | undefined): readonly AnyStep[] {
  return others && stack.length > 0 ? withLast(stack, withMore(stack[stack.length - 1], others)) : stack;
}

/** Changes a stack so that its last step fits `present` as it is, and gives it back. */
export function caughtUp(stack: AnyStep[], present: TreeNode, direction: 'undo' | 'redo'): AnyStep[] {
  const step = stack.pop() as AnyStep;
  const isUndo = direction === 'undo';
  const others = step.others?.flat() ?? [];
  const base = apply(present, invert(others));
  const own = isUndo ? invert(step.operations) : step.operations;
  const rebased = rebaseWith(base, own, others, { revives: false });

  const start = apply(base, own);
  const passed = rebaseWith(base, others, own, { prevails: true });
  // The two orders nearly always meet. Where they don't, what was really done counts.
  const rest = [...passed, ...diff(apply(start, passed), apply(present, rebased))];
  if (stack.length > 0 && rest.length > 0) stack.push(withMore(stack.pop() as AnyStep, [list(rest)]));
  const [before, after] = isUndo ? [rest, others] : [others, rest];
  stack.push(
    makeStep(
      isUndo ? invert(rebased) : rebased,
      followSelection(step.selectionBefore, before),
      followSelection(step.selectionAfter, after),
    ),
  );
  return stack;
}
