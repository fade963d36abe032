import type { MatchNode, Segment } from '../diff/match-node.js';

/** What became of one piece of an old node. */
export type Fate = Kept | 'unwrapped' | 'removed';

export interface Kept {
  /** The node of the new version that the piece is, or is a part of. */
  readonly after: MatchNode;
  /** Whether that node has its name and attributes from another piece, to which this one was joined. */
  readonly isJoined: boolean;
}

/** What a `start` and an `end` token enclose. */
export interface Enclosure {
  /** A new element, or `null` around what was moved. That is shown at the `slot` token with the same `move`. */
  readonly wrapper: Kept | null;
  readonly move: MatchNode | Segment | null;
  /** The place of the `end` token. */
  end: Gap | null;
}

/** A place in the old version: between two children of a node, or two characters. */
export interface Gap {
  readonly parent: MatchNode;
  readonly offset: number;
}

/** Something that is put into the old version. */
export type Token =
  | { readonly type: 'text'; readonly after: MatchNode; readonly from: number; readonly to: number }
  | { readonly type: 'node'; readonly after: MatchNode }
  | { readonly type: 'start' | 'end'; readonly enclosure: Enclosure }
  /** Ends the current piece of an old node. What comes before its `resume`, in the same gap, is outside that node. */
  | { readonly type: 'pause'; readonly before: MatchNode }
  | { readonly type: 'resume'; readonly before: MatchNode; readonly fate: Fate }
  | { readonly type: 'slot'; readonly move: MatchNode | Segment };

/** What happened to one node of the old version. */
export interface NodeChange {
  /** That of its first piece. Each `resume` token gives that of another. */
  fate: Fate;
  /** The tokens in it, by offset, the offsets in order. */
  readonly tokens: Map<number, Token[]>;
}

/**
 * A change as boundaries. A node of the old version that is not in it is its partner, unchanged, or was removed if it has
 * none. The characters of a text that are in no run of its segments were deleted.
 */
export type BoundaryChange = Map<MatchNode, NodeChange>;
