/**
 * Moves, and the conflicts that spread along them.
 *
 * A move is merged as a removal here and an insertion there. If one of its ends is in a conflict, or the other side moved
 * or removed the same thing, the move is *contested*: both its ends then belong to one conflict, and take the same side.
 * So however that is resolved, nothing is lost or doubled.
 */

import { isText } from '../../core/node/guards.js';
import { EMPTY } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { DataNode } from '../../core/node/types.js';
import { append } from '../../core/util/sequences.js';
import { ancestry, preorder } from '../../core/util/walk.js';
import { hasSeveralWords } from '../../core/util/words.js';
import { crossingOf } from '../boundaries/layers.js';
import type { Matching } from '../diff/match-node.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import type { BySide, Side } from '../three-way/sides.js';
import { SIDES } from '../three-way/sides.js';
import { type BaseNode, counterpart } from './base-node.js';
import type { Clash } from './conflicts.js';

/** A node, or some words of a text, that one side took from one place to another. */
export interface Move {
  readonly side: Side;
  readonly before: MatchNode;
  readonly after: MatchNode;
  /** The characters, if it is not a node. */
  readonly text: string | null;
}

/** One conflict, for all the places that contested moves tie together. */
export interface Contest extends Clash {
  readonly moves: Move[];
  /** Something that stands for each of those places. */
  readonly places: Set<object>;
}

/** Two values in removed and added elements are often the same by chance. */
function isTextMove({ before, after }: Matching): boolean {
  if (isBlank(before.node) || isBlank(after.node) || counterpart(before)) return false;
  return (
    Boolean(before.parent?.partner || after.parent?.partner) ||
    hasSeveralWords((before.node as DataNode).data)
  );
}

function movesOf(side: Side, root: MatchNode): Move[] {
  return preorder([root], expandedChildren).flatMap((before): Move[] => {
    const { partner, parent, node } = before;
    const segments = before.segments?.filter(isTextMove) ?? EMPTY;
    if (partner && isText(node))
      return isTextMove({ before, after: partner })
        ? [{ side, before, after: partner, text: node.data }]
        : [];
    if (partner && parent && parent.partner !== partner.parent)
      return [{ side, before, after: partner, text: null }];
    return segments.map(({ after, runs }) => {
      const [first, last] = [runs.at(0), runs.at(-1)];
      return {
        side,
        before,
        after,
        text: first && last ? (node as DataNode).data.slice(first.from, last.from + last.length) : '',
      };
    });
  });
}

/** The moves of both sides, and which of them are contested. That only grows, from one pass over the tree to the next. */
export class Moves {
  /** For each place in a matching, the moves that have one end at it or in it. */
  private readonly crossing = new Map<MatchNode, Move[]>();
  private readonly contests = new Map<Move, Contest>();
  /** Counts the changes to `contests`. */
  revision = 0;

  constructor(private readonly root: BaseNode) {
    const moves = SIDES.flatMap((side) => movesOf(side, root.before[side] as MatchNode));
    for (const move of moves) this.add(move);
    this.contestCycles(moves.filter(({ text }) => text === null));
  }

  add(move: Move): void {
    const { before, after, side } = move;
    const { left, entered } = crossingOf(
      before.parent as MatchNode,
      after.parent as MatchNode,
      this.root.before[side] as MatchNode,
    );
    for (const place of [before, after, ...left, ...entered]) append(this.crossing, place, move);
  }

  /** The moves that have one end at a place or in it. */
  at(place: MatchNode | null | undefined): readonly Move[] {
    return (place && this.crossing.get(place)) || EMPTY;
  }

  /** The moves of either side that take a node of the base away, or something out of it or into it. */
  around(base: BaseNode): Move[] {
    return SIDES.flatMap((side) => [...this.at(base.before[side]), ...this.at(base.after(side))]);
  }

  /** A side's move of a node itself. */
  of(base: BaseNode, side: Side): Move | undefined {
    return this.at(base.before[side]).find(({ before }) => before === base.before[side]);
  }

  contestOf(move: Move): Contest | undefined {
    return this.contests.get(move);
  }

  /** Ties moves into one conflict. If some are in one already, it keeps its description. */
  contest(moves: readonly Move[], clash: Clash, place?: object): Contest {
    const known = [...new Set(moves.flatMap((move) => this.contests.get(move) ?? []))];
    const contest = known.shift() ?? { ...clash, moves: [], places: new Set() };
    if (place) contest.places.add(place);
    for (const move of [...moves, ...known.flatMap((other) => other.moves)]) {
      if (this.contests.get(move) === contest) continue;
      this.contests.set(move, contest);
      contest.moves.push(move);
      this.revision++;
    }
    return contest;
  }

  /** Makes one conflict of some nodes that the sides have put at different places. Each counts as a move to where it is. */
  contestPlaces(places: BySide<MatchNode>, clash: Clash): void {
    const moves = SIDES.map((side): Move => ({ side, before: places[side], after: places[side], text: '' }));
    for (const move of moves) for (const place of ancestry(move.after)) append(this.crossing, place, move);
    this.contest(moves, clash);
  }

  /** Each side's moves make a tree, but together they may put two nodes into each other. */
  private contestCycles(moves: readonly Move[]): void {
    const byNode = new Map(moves.map((move) => [this.root.at(move.before), move]));
    const parentOf = (base: BaseNode): BaseNode | null => {
      let at = byNode.get(base)?.after.parent;
      while (at && !at.partner) at = at.parent;
      return at ? this.root.at(at.partner as MatchNode) : base.parent;
    };
    const walks = new Map<BaseNode, BaseNode>();
    for (const start of byNode.keys()) {
      const way: BaseNode[] = [];
      let at: BaseNode | null = start;
      for (; at && !walks.has(at); at = parentOf(at)) walks.set(at, start) && way.push(at);
      if (!at || walks.get(at) !== start) continue;
      const cycle = way.slice(way.indexOf(at)).filter((base) => byNode.has(base));
      this.contest(
        cycle.map((base) => byNode.get(base) as Move),
        { kind: 'move', versions: cycle[0].versions },
      );
    }
  }
}
