import { isText } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { preorder } from '../../core/util/walk.js';
import { expandedChildren, type MatchNode } from '../diff/match-node.js';
import { tangledTexts } from './flows.js';
import { type Origin, otherSide, SIDES, type Side } from './origins.js';
import { hasSameHead, hasSameSubstance } from './substance.js';

/** Which removals and moves between parents stand. Each is decided once, from the two matchings alone. */

/** The spots of a version that came from another parent. */
function movedIn(root: MatchNode): MatchNode[] {
  return preorder([root], expandedChildren).filter(
    ({ partner, parent, node }) => partner && parent && parent.partner !== partner.parent && !isText(node),
  );
}

export class Fates {
  /** The spots, in the base and in the versions, that a move leads out of or into. */
  private readonly crossed = new Set<MatchNode>();
  /** The elements with text that both sides changed beyond following, until each is decided. */
  readonly tangled: Set<Origin>;
  /** Their new nodes that hold such text, which ours has elsewhere. */
  private readonly copies = new Set<MatchNode>();
  private readonly disputes = new Map<Origin, boolean>();
  /** Their moves that can't be made. */
  private readonly refused = new Set<Origin>();

  constructor(private readonly root: Origin) {
    const texts = [...tangledTexts(root)];
    this.tangled = new Set(texts.map(({ parent }) => parent as Origin));
    for (const { after: fresh } of texts.flatMap(({ spots }) => spots[1]?.segments ?? [])) {
      for (let at: MatchNode | null = fresh; at && !at.partner; at = at.parent) this.copies.add(at);
    }
    const moves = SIDES.map((side) => movedIn(root.fresh(side) as MatchNode));
    for (const spot of moves.flat().flatMap((fresh) => [fresh, fresh.partner as MatchNode])) {
      for (let at = spot.parent; at && !this.crossed.has(at); at = at.parent) this.crossed.add(at);
    }
    // Refusing one move can strand another.
    const theirs = moves[1].map((spot) => root.at(spot.partner as MatchNode));
    for (let size = -1; size < this.refused.size; ) {
      size = this.refused.size;
      for (const origin of theirs)
        if (this.mover(origin) === 1 && !this.canMove(origin)) this.refused.add(origin);
    }
  }

  isCopy(spot: MatchNode | undefined): boolean {
    return this.copies.has(spot as MatchNode);
  }

  isCrossed(spot: MatchNode | null | undefined): boolean {
    return this.crossed.has(spot as MatchNode);
  }

  /** The side whose move takes a node to another parent, if any does. */
  mover(origin: Origin): Side | null {
    return origin.isMoved(0)
      ? 0
      : origin.isMoved(1) && !this.refused.has(origin) && !origin.isRemoved(0)
        ? 1
        : null;
  }

  /** The node of the base that a side's node is nearest below. */
  destination(origin: Origin, side: Side): Origin {
    let at = origin.fresh(side)?.parent as MatchNode;
    while (!at.partner) at = at.parent as MatchNode;
    return this.root.at(at.partner);
  }

  /** Whether their move leads to a place that is there and not inside the node, and out of nothing that stays ours. */
  private canMove(origin: Origin): boolean {
    for (let at = origin.parent; at?.isRemoved(1); at = at.parent)
      if (!at.isRemoved(0) && this.isDisputed(at)) return false;
    const passed = new Set([origin]);
    for (let at: Origin | null = this.destination(origin, 1); at; ) {
      if (passed.has(at) || at.isRemoved(0)) return false;
      passed.add(at);
      const mover = this.mover(at);
      // What they removed and we changed stands as it is in ours, with nothing of theirs in it.
      if (at.isRemoved(1) && at !== origin) return false;
      at = mover === null ? at.parent : this.destination(at, mover);
    }
    return true;
  }

  /** Whether one side removed a node, and the other moved it or changed something in it that goes with it. */
  isDisputed(origin: Origin): boolean {
    const remover = SIDES.find((side) => origin.isRemoved(side));
    if (remover === undefined || origin.isRemoved(otherSide(remover))) return false;
    if (!this.disputes.has(origin))
      this.disputes.set(origin, origin.isMoved(otherSide(remover)) || this.isChangedIn(origin, remover));
    return this.disputes.get(origin) as boolean;
  }

  private isChangedIn(top: Origin, remover: Side): boolean {
    const editor = otherSide(remover);
    const pending = [top];
    for (const origin of pending) {
      const version = origin.version(editor) as TreeNode;
      if (!origin.spots[remover]?.holdsMatched) {
        if (!hasSameSubstance(origin.node, version)) return true;
        continue;
      }
      // It was unwrapped, and what is changed in the children that were kept goes with those.
      const children = childrenOf(origin.node).flatMap((child, index) =>
        isBlank(child) ? [] : origin.part(index),
      );
      const count = childrenOf(version).filter((child) => !isBlank(child)).length;
      if (
        !hasSameHead(origin.node, version) ||
        count !== children.length ||
        children.some((child) => child.isRemoved(editor) || child.isMoved(editor))
      )
        return true;
      pending.push(...children.filter((child) => child.isRemoved(remover)));
    }
    return false;
  }
}
