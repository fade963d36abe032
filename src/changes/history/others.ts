/**
 * Changes that are no step, such as another person's.
 *
 * They are only written down as they come. When a step has to be undone or redone, it is rebased over them, and they are
 * rebased over it in turn and handed on to the step behind it. Once there are many, all steps are brought up to date in
 * one go, and the changes are let go.
 *
 * We type `a`, then `b`, and they add `X` at the end of `ab`. Undo takes `b` out of `abX`, and leaves with the step for
 * `a` the note that `X` was added at offset 1, which is where it would be had `b` never been typed.
 */

import { EMPTY, list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import type { Working } from '../../core/working/working.js';
import { applyTo } from '../operations/apply.js';
import { Editor } from '../operations/editor.js';
import { concatOperations, withLast } from '../operations/joining.js';
import type { Operation } from '../operations/operation.js';
import { invert } from '../operations/operation.js';
import type { Change } from '../rebase/separate.js';
import { changeOf, concatChanges, rebaseOver } from '../rebase/separate.js';
import type { AnyHistory, AnyStep, Others } from './record.js';
import { checkedList, makeStep } from './record.js';
import { followSelection } from './selection.js';

/** Operations wait in lists of about this length, so that a commit copies only the last list. */
const BATCH = 256;
/** How many operations may wait. It can be high, since a step passes one that it doesn't meet by a shift of paths. */
const MAX_WAITING = 1024;

type Direction = 'undo' | 'redo';

const countOf = (others: Others): number => others.reduce((sum, batch) => sum + batch.length, 0);

function appended(others: Others | undefined, operations: readonly Operation[]): Others {
  const last = others?.at(-1);
  if (!others || !last || last.length >= BATCH)
    return checkedList([...(others ?? []), list([...operations])]);
  return checkedList(withLast(others, list(concatOperations(last, operations))));
}

/** A history whose present has changed by operations that are no step. */
export function withOthers(
  history: AnyHistory,
  present: TreeNode,
  operations: readonly Operation[],
): AnyHistory {
  if (history.past.length + history.future.length === 0) return { ...history, present };
  const others = appended(history.others, operations);
  if (countOf(others) <= MAX_WAITING) return { ...history, present, others };
  const upToDate = (stack: readonly AnyStep[], direction: Direction): List<AnyStep> =>
    checkedList(caughtUp([...handedToLast(stack, others)], present, direction));
  return {
    ...withoutOthers(history),
    present,
    past: upToDate(history.past, 'undo'),
    future: upToDate(history.future, 'redo'),
  };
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

/** A step as it is after `others`, which lead to `present`, and those as they are for the step behind it. */
function rebased(step: AnyStep, others: Change, present: Working, direction: Direction): [AnyStep, Change] {
  const isUndo = direction === 'undo';
  const result = rebaseOver(present, isUndo ? invert(step.operations) : step.operations, others);
  const rest = result.theirs();
  const [before, after] = isUndo ? [rest, others] : [others, rest];
  const operations = isUndo ? invert(result.ours) : [...result.ours];
  return [
    makeStep(
      operations,
      followSelection(step.selectionBefore, before.operations),
      followSelection(step.selectionAfter, after.operations),
    ),
    rest,
  ];
}

/** Changes a stack so that its last step fits `present` as it is, or all its steps if many changes wait. Gives it back. */
export function caughtUp(stack: AnyStep[], present: TreeNode, direction: Direction): AnyStep[] {
  const takesAll = countOf(stack.at(-1)?.others ?? EMPTY) > MAX_WAITING;
  const editor = new Editor(present);
  let waiting = changeOf(EMPTY);
  for (let index = stack.length - 1; index >= 0; index--) {
    const others = concatChanges(changeOf(stack[index].others?.flat() ?? EMPTY), waiting);
    [stack[index], waiting] = rebased(stack[index], others, editor.root, direction);
    if (takesAll) {
      const { operations } = stack[index];
      applyTo(editor, direction === 'undo' ? invert(operations) : operations);
      continue;
    }
    if (index > 0 && waiting.operations.length > 0)
      stack[index - 1] = withMore(stack[index - 1], [list([...waiting.operations])]);
    break;
  }
  return stack;
}
