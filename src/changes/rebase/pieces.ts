/** The base with the boundaries of both changes in it, as a tree. Nothing is taken out of it yet. */

import type { TreeNode } from '../../core/node/types.js';
import type { Fate, Kept } from '../boundaries/types.js';
import type { MatchNode, Segment } from '../diff/match-node.js';
import type { BySide, Side } from '../three-way/sides.js';

/** What pieces are pieces of: a node of the base, a new node, or the enclosure of something that was moved. */
export interface Whole {
  /** Its record in the base, or else on the side that made it. An enclosure of a move has none. */
  readonly record: TreeNode | null;
  /** Who made it, unless it is of the base. */
  readonly side: Side | null;
  /** Its place in the base, as our change has that. */
  readonly place: MatchNode | null;
  readonly move: MatchNode | Segment | null;
}

/** As much of a whole as lies between two boundaries. */
export interface NodePiece {
  readonly type: 'piece';
  readonly whole: Whole;
  readonly parent: NodePiece | null;
  /** What each side did to it. A side has no say on what the other made. */
  readonly fates: BySide<Fate | null>;
  /** `null` if nobody changed anything in it, so that its record is all there is to know. */
  readonly items: Item[] | null;
}

/** Some characters, and where they are on each side that has them. */
export interface Characters {
  readonly type: 'characters';
  readonly length: number;
  readonly isTyped: boolean;
  readonly places: BySide<{ readonly text: MatchNode; readonly offset: number } | null>;
}

/** Where a side moved something to. */
export interface Slot {
  readonly type: 'slot';
  readonly parent: NodePiece;
  readonly side: Side;
  readonly move: MatchNode | Segment;
}

export type Item = NodePiece | Characters | Slot;

/** The node of a side's version that a piece is in. */
export function keptBy(side: Side, { fates }: NodePiece): Kept | null {
  const fate = fates[side];
  return typeof fate === 'object' ? fate : null;
}
