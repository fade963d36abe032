import { expectFunction, expectOptions } from '../../core/node/arguments.js';
import { rethrow } from '../../core/node/errors.js';
import { isEqualJson } from '../../core/node/json.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { diff } from '../diff/diff.js';
import { apply } from '../operations/apply.js';
import { type Operation, ownOperations } from '../operations/operation.js';
import { type Manner, Rebaser } from './rebaser.js';

/** Options of `rebase`. */
export interface RebaseOptions {
  /** Hears of each operation that could not be made wholly as it was meant, with its index. */
  readonly onDrop?: (operation: Operation, index: number) => void;
}

/** A new root as the changes that make it, where there are any, with the index that each operation had. */
export function spelledOut(operations: readonly Operation[]): [Operation, number][] {
  return operations.flatMap((operation, index) =>
    (operation.type === 'replace' ? [...diff(operation.before, operation.after)] : [operation]).map(
      (one): [Operation, number] => [one, index],
    ),
  );
}

/** One operation for neighbours that were inserted or removed one by one. */
function gathered(operations: readonly Operation[]): Operation[] {
  const runs: { first: Operation; nodes: TreeNode[] }[] = [];
  for (const operation of operations) {
    const { first, nodes = [] } = runs.at(-1) ?? {};
    const continues =
      first &&
      'nodes' in first &&
      'nodes' in operation &&
      first.type === operation.type &&
      isEqualJson(first.path, operation.path) &&
      operation.index === first.index + (first.type === 'insert' ? nodes.length : 0);
    if (continues) nodes.push(...operation.nodes);
    else runs.push({ first: operation, nodes: 'nodes' in operation ? [...operation.nodes] : [] });
  }
  return runs.map(({ first, nodes }) =>
    'nodes' in first ? Object.freeze({ ...first, nodes: list(nodes) }) : first,
  );
}

/** `rebase` for operations that are known to be well-formed. */
export function rebaseWith(
  base: TreeNode,
  operations: readonly Operation[],
  over: readonly Operation[],
  manner: Partial<Manner> = {},
): Operation[] {
  const { prevails = false, revives = true, onDrop } = manner;
  const mine = spelledOut(operations);
  const dropped = new Set<number>();
  const rebaser = new Rebaser(base, { prevails, revives, onDrop: (index) => dropped.add(mine[index][1]) });
  const result = rebaser.run(
    mine.map(([operation]) => operation),
    spelledOut(over).map(([operation]) => operation),
  );
  for (const index of dropped) onDrop?.(index);
  return gathered(result);
}

/**
 * Operations that were made on `base`, changed so that they apply after `over` and do what was meant. Where both
 * changed one thing, `over` stands. Nothing that either side put in is lost.
 */
export function rebase(
  base: TreeNode,
  operations: readonly Operation[],
  over: readonly Operation[],
  options?: RebaseOptions,
): List<Operation> {
  const { onDrop } = expectOptions(options);
  if (onDrop !== undefined) expectFunction(onDrop, 'onDrop');
  const [root, mine, theirs] = [own(base, 'the base'), ownOperations(operations), ownOperations(over)];
  for (const [checked, what] of [
    [mine, 'operations'],
    [theirs, 'over'],
  ] as const) {
    try {
      apply(root, checked);
    } catch (error) {
      rethrow(error, `${what} doesn't fit the base`);
    }
  }
  return list(
    theirs.length === 0
      ? mine
      : rebaseWith(root, mine, theirs, { onDrop: (index) => onDrop?.(mine[index], index) }),
  );
}
