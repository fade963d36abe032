/**
 * Tree diff in two phases, as in Chawathe et al. ("Change detection in hierarchically structured information") and
 * GumTree: first a matching, which says which node became which, and then an edit script for that matching.
 *
 * The invariant: whatever the matching is, its script turns `before` into exactly `after`. So the matching is only
 * ever a guess at what a person did, and a bad guess gives a longer answer, never a wrong one. That is why it may use
 * hashes, thresholds and bounded searches, which keep it close to linear.
 *
 * From `<p>one two<br/></p>` to `<p><br/>one <b>two</b></p>`:
 *
 * 1. Elements are matched from the top down: `p` with `p`, and `br` with `br` since they are equal. `b` is left over.
 * 2. Text is matched by its characters, across Text nodes: the old text gets two segments, `one ` and `two`.
 * 3. The script splits the text between those, moves `one ` behind the `br`, inserts an empty `b`, and moves `two`
 *    into it. No character is removed and typed again, so a caret in the text stays on its character.
 *
 * | File | Job |
 * | --- | --- |
 * | `match-node.ts` | The matching as a data structure |
 * | `matching.ts` | The order of the search: down the tree, then across it for moves, then text |
 * | `heuristics.ts` | The reasons to pair two elements, from the surest to the weakest |
 * | `wrappers.ts` | Elements that were put around siblings, or taken from around them |
 * | `equality-cache.ts`, `similarity.ts` | Whether two subtrees are the same, and if not how alike |
 * | `text-matching.ts` | Which characters of the old texts are in which of the new |
 * | `edit-script.ts` | The operations for a matching |
 * | `keys.ts` | `keyedChildren`, which uses the heuristics on one list |
 *
 * A `place` is a `MatchNode`: one record may stand in several. A hunk is the children between two that stayed.
 * `keepLayout` and `merge` use the matching too.
 */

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
