import { own } from '../../core/node/own.js';
import { EMPTY, list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import type { Operation } from '../operations/operation.js';
import { operationsFor } from './edit-script.js';
import { type DiffOptions, heuristicsFor, match } from './matching.js';

/**
 * Operations that turn `before` into `after`, spelling and user data included. What was only split, joined,
 * wrapped or moved is not copied. Subtrees that the two share are skipped.
 */
export function diff(before: TreeNode, after: TreeNode, options?: DiffOptions): List<Operation> {
  const [start, goal] = [own(before, 'before'), own(after, 'after')];
  const heuristics = heuristicsFor(options);
  if (start === goal) return EMPTY;
  if (!heuristics.equality.canBecome(start, goal))
    return list([Object.freeze({ type: 'replace', before: start, after: goal })]);
  return operationsFor(...match(start, goal, heuristics), heuristics.equality);
}
