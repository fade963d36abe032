/** Reporting and resolving conflicts. */

import { expectOneOf } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { Path, PathStep, TreeNode } from '../../core/node/types.js';
import type { KeyOf } from '../diff/heuristics.js';

/** Something that both sides changed, in ways that don't go together. */
export interface Conflict {
  /**
   * What both sides changed. `field` is user data or the declaration, `removal` a node that only one side kept,
   * `insertion` the nodes at one place, and `key` one thing that both added.
   */
  readonly kind: 'attribute' | 'text' | 'name' | 'field' | 'removal' | 'insertion' | 'key' | 'move';
  /** In the merged tree: the node, or its parent if the conflict is about an attribute or a node that is not there. */
  readonly path: Path;
  /**
   * The node or attribute in the base, or `null` where there is none. For several nodes, and for insertions, a
   * fragment.
   */
  readonly base: TreeNode | null;
  /** What our side has in the place of `base`, or `null` for nothing. */
  readonly ours: TreeNode | null;
  /** What their side has in the place of `base`, or `null` for nothing. */
  readonly theirs: TreeNode | null;
}

/** A side, a node to have instead, `null` for none, or `undefined` to leave the conflict. */
export type Resolution = 'ours' | 'theirs' | 'base' | TreeNode | null | undefined;

/** Options of `merge`. */
export interface MergeOptions {
  /** What tells an element from others of its name. By default its `id`, `xml:id`, `key` or `name`. */
  readonly key?: KeyOf | undefined;
  /** What different insertions of nodes at one place come to: `'both'`, the default, or `'conflict'`. */
  readonly insertions?: 'both' | 'conflict';
  /** Decides conflicts. One that is decided is not reported. */
  readonly resolve?: 'ours' | 'theirs' | ((conflict: Conflict) => Resolution);
}

export type Versions<N = TreeNode> = readonly [base: N | null, ours: N | null, theirs: N | null];

/** A conflict, but for its place. */
export interface Clash {
  readonly kind: Conflict['kind'];
  readonly versions: Versions;
}

/** What stands where there is a conflict. */
export type Choice = Exclude<Resolution, undefined>;

export const VERSION_INDEX = { base: 0, ours: 1, theirs: 2 } as const;

/** Asks the caller about each conflict, and lists those that are left. */
export class ConflictResolver {
  readonly conflicts: Conflict[] = [];
  private readonly resolve: (conflict: Conflict) => Resolution;

  constructor(resolve?: MergeOptions['resolve']) {
    const side =
      typeof resolve === 'function' || resolve === undefined
        ? undefined
        : expectOneOf(resolve, ['ours', 'theirs'], 'resolve');
    this.resolve = typeof resolve === 'function' ? resolve : () => side;
  }

  /** Ours stands, unless the caller chooses otherwise and `allows` that. */
  choose(
    { kind, versions: [base, ours, theirs] }: Clash,
    path: readonly PathStep[],
    allows?: (choice: Choice) => boolean,
  ): Choice {
    const conflict = Object.freeze({ kind, path: list([...path]), base, ours, theirs });
    const resolution = this.resolve(conflict);
    const choice =
      typeof resolution === 'string'
        ? expectOneOf(resolution, ['ours', 'theirs', 'base'], 'a resolution')
        : resolution && own(resolution, 'a resolution');
    if (choice !== undefined && (allows?.(choice) ?? true)) return choice;
    this.conflicts.push(conflict);
    return 'ours';
  }

  /** The node that stands. */
  decide(clash: Clash, path: readonly PathStep[]): TreeNode | null {
    const choice = this.choose(clash, path);
    return typeof choice === 'string' ? clash.versions[VERSION_INDEX[choice]] : choice;
  }

  /** A conflict in which only ours can stand, since the tree would otherwise not be valid. */
  insist(clash: Clash, path: readonly PathStep[]): void {
    this.choose(clash, path, (choice) => choice === 'ours');
  }
}
