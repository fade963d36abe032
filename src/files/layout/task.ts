import type { MatchNode } from '../../changes/diff/match-node.js';
import type { TreeNode } from '../../core/node/types.js';
import type { Shift } from '../../core/tree/lines.js';

/**
 * What the white space in a node is. Only `layout` may be changed. Below `text` there may be layout again, as in a
 * list inside a paragraph, and below `preserved` there never is.
 */
export type SpaceRole = 'layout' | 'text' | 'preserved';

/** A node to lay out, with all that its ancestors have worked out for it. */
export interface LayoutTask {
  /** The node as the edit left it. */
  readonly after: TreeNode;
  /** The same node before the edit, unless it is new. */
  readonly before: TreeNode | undefined;
  /** The place of `after` in the matching. It has none inside a subtree that the diff didn't look into. */
  readonly match: MatchNode | undefined;
  /** The indent of its start tag in the result, or `null` if that doesn't begin a line. */
  readonly indent: string | null;
  /** The indent unit around it. It is a function since it takes a search, and most nodes have no need of it. */
  readonly indentUnit: () => string;
  /** Where to infer its style from: its nearest ancestor that is not new, as that was before. */
  readonly styleSource: TreeNode;
  readonly shift: Shift | null;
  /** The role of the white space in its parent. */
  readonly outerSpace: SpaceRole;
}

/** A task for a part of a node, and where its result goes: an index among the new children, or a template's content. */
export interface Subtask {
  readonly slot: number | 'content';
  readonly task: LayoutTask;
}
