import { expectOneOf } from '../../core/node/arguments.js';
import { own } from '../../core/node/own.js';
import { list } from '../../core/node/records.js';
import type { Path, PathStep, TreeNode } from '../../core/node/types.js';
import type { KeyOf } from '../diff/heuristics.js';

/** Reporting and resolving conflicts. */

/** Something that both sides changed, in ways that don't go together. */
export interface Conflict {
  readonly kind: 'attribute' | 'text' | 'name' | 'field' | 'removal' | 'insertion' | 'key' | 'move';
  /** In the merged tree: the node, or its parent if the conflict is about an attribute or a node that is not there. */
  readonly path: Path;
  /** The node or attribute on each side, or `null` where there is none. For insertions, a fragment of them. */
  readonly base: TreeNode | null;
  readonly ours: TreeNode | null;
  readonly theirs: TreeNode | null;
}

/** A side, a node to have instead, `null` for none, or `undefined` to leave the conflict. */
export type Resolution = 'ours' | 'theirs' | 'base' | TreeNode | null | undefined;

/** Options of `merge`. */
export interface MergeOptions {
  /** What tells an element from others of its name. By default its `id`, `xml:id`, `key` or `name`. */
  readonly key?: KeyOf | undefined;
  /** What different insertions at one place come to: `'both'`, the default, or `'conflict'`. */
  readonly insertions?: 'both' | 'conflict';
  /** Decides conflicts. One that is decided is not reported. */
  readonly resolve?: 'ours' | 'theirs' | ((conflict: Conflict) => Resolution);
}

export type Versions<N = TreeNode> = readonly [base: N | null, ours: N | null, theirs: N | null];

export class Referee {
  readonly conflicts: Conflict[] = [];
  readonly keepsBoth: boolean;
  readonly prefersTheirs: boolean;
  private readonly resolve: (conflict: Conflict) => Resolution;

  constructor({ insertions = 'both', resolve }: MergeOptions) {
    this.keepsBoth = expectOneOf(insertions, ['both', 'conflict'], 'insertions') === 'both';
    const side =
      typeof resolve === 'function' || resolve === undefined
        ? undefined
        : expectOneOf(resolve, ['ours', 'theirs'], 'resolve');
    this.prefersTheirs = side === 'theirs';
    this.resolve = typeof resolve === 'function' ? resolve : () => side;
  }

  /** What stands where there is a conflict: ours, unless it is decided otherwise. */
  decide(kind: Conflict['kind'], path: readonly PathStep[], [base, ours, theirs]: Versions): TreeNode | null {
    const conflict = Object.freeze({ kind, path: list([...path]), base, ours, theirs });
    const resolution = this.resolve(conflict);
    if (resolution === undefined) this.conflicts.push(conflict);
    if (typeof resolution === 'string')
      return conflict[expectOneOf(resolution, ['ours', 'theirs', 'base'], 'a resolution')];
    return resolution === undefined ? ours : resolution && own(resolution, 'a resolution');
  }

  /** The same for what can't be theirs or anything else, since the tree would not be valid. */
  insist(kind: Conflict['kind'], path: readonly PathStep[], [base, ours, theirs]: Versions): void {
    const conflict = Object.freeze({ kind, path: list([...path]), base, ours, theirs });
    if (this.resolve(conflict) !== 'ours') this.conflicts.push(conflict);
  }
}
