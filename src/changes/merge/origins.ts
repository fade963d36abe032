import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, PathStep, TreeNode } from '../../core/node/types.js';
import type { MatchNode } from '../diff/match-node.js';

/** What became of each node of a base in two other versions, from the matchings with both. */

/** Ours, and theirs. */
export type Side = 0 | 1;
export const SIDES: readonly Side[] = [0, 1];

export const otherSide = (side: Side): Side => (1 - side) as Side;

/** The one text that a text became or came from, if it stayed whole and in its parent. */
export function counterpart(spot: MatchNode): MatchNode | null {
  if (!spot.segments) return spot.partner;
  const { before: old, after: fresh } = spot.segments[0];
  const isWhole =
    old.segments?.length === 1 && fresh.segments?.length === 1 && old.parent?.partner === fresh.parent;
  return isWhole ? (old === spot ? fresh : old) : null;
}

/** A place in the base. There is one object for each, so they can be compared. */
export class Origin {
  private readonly parts = new Map<number, Origin>();

  constructor(
    readonly node: TreeNode,
    readonly parent: Origin | null,
    /** -1 for a template's content. */
    readonly index: number,
    /** In each matching, unless that had no need to look here. */
    readonly spots: readonly (MatchNode | null)[],
    private readonly isInRemoved: readonly boolean[] = [false, false],
  ) {}

  part(index: number): Origin {
    let part = this.parts.get(index);
    if (part) return part;
    const node = index < 0 ? ((this.node as ElementNode).content as TreeNode) : childrenOf(this.node)[index];
    const spots = this.spots.map(
      (spot) => (index < 0 ? spot?.content : spot?.changed?.[index - spot.start]) ?? null,
    );
    part = new Origin(
      node,
      this,
      index,
      spots,
      SIDES.map((side) => this.isRemoved(side)),
    );
    this.parts.set(index, part);
    return part;
  }

  /** The origin of a spot of the base, asked of the root. */
  at(spot: MatchNode): Origin {
    const indexes: number[] = [];
    for (let at = spot; at.parent; at = at.parent) indexes.push(at.index);
    return indexes.reduceRight((origin: Origin, index) => origin.part(index), this);
  }

  get path(): PathStep[] {
    const steps: PathStep[] = [];
    for (let at: Origin = this; at.parent; at = at.parent) steps.push(at.index < 0 ? 'content' : at.index);
    return steps.reverse();
  }

  /** Its spot in a version, if the matching looked at it. */
  fresh(side: Side): MatchNode | null {
    const spot = this.spots[side];
    const fresh = spot && counterpart(spot);
    return isBlank(fresh?.node) && !isBlank(this.node) ? null : fresh;
  }

  isRemoved(side: Side): boolean {
    return this.spots[side] ? !this.fresh(side) : this.isInRemoved[side];
  }

  version(side: Side): TreeNode | null {
    return this.isRemoved(side) ? null : (this.fresh(side)?.node ?? this.node);
  }

  /** Whether it went to another parent. */
  isMoved(side: Side): boolean {
    const fresh = this.fresh(side);
    return fresh?.parent != null && fresh.parent.partner !== this.spots[side]?.parent;
  }
}
