/**
 * A three-way merge of trees: diff3 on each list of children, over the matchings of the base with both versions.
 *
 * Invariants:
 * - A conflict is better than a wrong merge. A node is the base's only if enough of it is alike (`identity.ts`).
 * - What a side did in one place is a *hunk*, and is taken whole. Hunks of both sides that meet are a *region*, which is
 *   merged or is one conflict (`regions.ts`). Each side of a conflict is what that person wrote there.
 * - A conflict at one end of a move takes in the other end (`moves.ts`). So no resolution loses or doubles anything.
 *
 *   Base    <key>A</key> <true/>
 *   Ours                              a hunk that removes both
 *   Theirs  <key>A</key> <false/>     a hunk that replaces the second
 *
 * The hunks overlap, so there is one conflict over both nodes. `tree.ts` goes down where both sides changed something,
 * `children.ts` merges a list, `prose.ts` and `text.ts` merge words and lines, and `meaning.ts` makes the result mean
 * what its text would.
 *
 * A *unit* is a child with the white space before it, its *gap*. A *place* is a node where it stands in one version.
 * An *entry* is an element that stands by itself, or a name with its value, as above.
 */

import { expectFunction, expectOneOf, expectOptions } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { List, TreeNode } from '../../core/node/types.js';
import { getOrCreate } from '../../core/util/sequences.js';
import { match } from '../diff/matching.js';
import type { BySide } from '../three-way/sides.js';
import { bySide } from '../three-way/sides.js';
import type { Three } from '../three-way/values.js';
import { merge3 } from '../three-way/values.js';
import { BaseNode } from './base-node.js';
import type { ChildDiff } from './child-diff.js';
import { diffChildren } from './child-diff.js';
import type { Conflict, MergeOptions } from './conflicts.js';
import { ConflictResolver, VERSION_INDEX } from './conflicts.js';
import { contestRivalKeys } from './duplicates.js';
import { MergeHeuristics } from './identity.js';
import { asReadAgain } from './meaning.js';
import { Moves } from './moves.js';
import { mergeTree } from './tree.js';

/** What `merge` gives. */
export interface Merged<Root extends TreeNode = TreeNode> {
  /** The tree with both sides' changes. It is a whole tree even if there are conflicts. */
  readonly root: Root;
  /** Where the sides' changes didn't go together. Empty for a clean merge. */
  readonly conflicts: List<Conflict>;
}

/**
 * Both sides' changes to a base in one tree. Where they are in conflict it holds ours, and the conflict is listed.
 * The versions may share subtrees, which are skipped, or have been parsed apart.
 */
export function merge<Root extends TreeNode>(
  base: Root,
  ours: Root,
  theirs: Root,
  options?: MergeOptions,
): Merged<Root> {
  const { key, insertions = 'both', resolve } = expectOptions(options);
  const versions: Three<TreeNode> = [own(base, 'the base'), own(ours, 'ours'), own(theirs, 'theirs')];
  if (key !== undefined) expectFunction(key, 'key');
  const keepsBoth = expectOneOf(insertions, ['both', 'conflict'], 'insertions') === 'both';
  const callersResolver = new ConflictResolver(resolve);
  const heuristics = new MergeHeuristics(versions, key);
  const { equality } = heuristics;
  const result = (root: TreeNode, { conflicts }: ConflictResolver): Merged<Root> =>
    Object.freeze({ root: root as Root, conflicts: list(conflicts) });

  const whole = merge3(...versions, (a, b) => equality.isSame(a, b));
  if (whole) return result(whole.value, callersResolver);
  if (!versions.every((version) => equality.canBecome(versions[0], version)))
    return result(callersResolver.decide({ kind: 'name', versions }, []) ?? versions[1], callersResolver);

  const root = new BaseNode(
    versions[0],
    null,
    -1,
    bySide((side) => match(versions[0], versions[VERSION_INDEX[side]], heuristics)[0]),
  );
  const moves = new Moves(root);
  contestRivalKeys(root, moves, heuristics);
  const diffs = new Map<BaseNode, BySide<ChildDiff>>();
  const diffsOf = (parent: BaseNode): BySide<ChildDiff> =>
    getOrCreate(diffs, parent, () =>
      bySide((side) => diffChildren(parent, side, { root, moves, heuristics })),
    );
  const pass = (resolver: ConflictResolver): Merged<Root> => {
    const merged = mergeTree({
      root,
      moves,
      resolver,
      choices: new Map(),
      keepsBoth,
      heuristics,
      diffsOf,
    });
    return result(asReadAgain(merged, root, resolver), resolver);
  };
  // A pass may contest moves whose other end it has passed already. The caller is only asked once none is left to find.
  for (;;) {
    const { revision } = moves;
    const unresolved = pass(new ConflictResolver());
    if (moves.revision === revision)
      return resolve === undefined || unresolved.conflicts.length === 0 ? unresolved : pass(callersResolver);
  }
}
