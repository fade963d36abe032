/** What became of each node of a base in two other versions, from the matchings with both. */

import { isText } from '../../core/node/guards.js';
import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { ElementNode, TreeNode } from '../../core/node/types.js';
import { preservesSpace } from '../../core/tree/indentation.js';
import { getOrCreate } from '../../core/util/sequences.js';
import { ancestry } from '../../core/util/walk.js';
import type { MatchNode } from '../diff/match-node.js';
import type { BySide, Side } from '../three-way/sides.js';
import { bySide } from '../three-way/sides.js';
import type { Versions } from './conflicts.js';
import { hasSameSubstance } from './substance.js';

/** The one text that a text became or came from, if it stayed whole and in its parent. For any other node, its partner. */
export function counterpart(place: MatchNode): MatchNode | null {
  const { partner, node, parent } = place;
  if (!place.segments) return isText(node) && parent && parent.partner !== partner?.parent ? null : partner;
  const { before, after } = place.segments[0];
  const isWhole =
    before.segments?.length === 1 && after.segments?.length === 1 && before.parent?.partner === after.parent;
  return isWhole ? (before === place ? after : before) : null;
}

/** A place in the base. There is one object for each, so they can be compared. */
export class BaseNode {
  private readonly parts = new Map<number, BaseNode>();
  /** Whether it or an ancestor asks to have white space kept. */
  readonly preservesSpace: boolean;

  constructor(
    readonly node: TreeNode,
    readonly parent: BaseNode | null,
    /** -1 for a template's content. */
    readonly index: number,
    /** In each side's matching, unless that had no need to look here. */
    readonly before: BySide<MatchNode | null>,
    private readonly isInRemoved: BySide<boolean> = { ours: false, theirs: false },
  ) {
    this.preservesSpace = Boolean(parent?.preservesSpace) || preservesSpace(node);
  }

  /** Its child with an index. */
  part(index: number): BaseNode {
    return getOrCreate(this.parts, index, () => {
      const node =
        index < 0 ? ((this.node as ElementNode).content as TreeNode) : childrenOf(this.node)[index];
      const before = bySide((side) => {
        const place = this.before[side];
        return (index < 0 ? place?.content : place?.changed?.[index - place.start]) ?? null;
      });
      return new BaseNode(
        node,
        this,
        index,
        before,
        bySide((side) => this.isRemoved(side)),
      );
    });
  }

  /** The base node for a place in the old tree of a matching. It is asked of the root. */
  at(place: MatchNode): BaseNode {
    return ancestry(place)
      .slice(1)
      .reduce((base: BaseNode, { index }) => base.part(index), this);
  }

  /** Its place in a side's version, if it is there and the matching looked at it. */
  after(side: Side): MatchNode | null {
    const before = this.before[side];
    const after = before && counterpart(before);
    return isBlank(after?.node) && !isBlank(this.node) ? null : after;
  }

  isRemoved(side: Side): boolean {
    return this.before[side] ? !this.after(side) : this.isInRemoved[side];
  }

  version(side: Side): TreeNode | null {
    return this.isRemoved(side) ? null : (this.after(side)?.node ?? this.node);
  }

  get versions(): Versions {
    return [this.node, this.version('ours'), this.version('theirs')];
  }

  /** Whether a side removed it, or changed more than its layout. */
  isChanged(side: Side): boolean {
    const version = this.version(side);
    return version === null || !hasSameSubstance(this.node, version, this);
  }

  /** Whether it went to another parent. */
  isMoved(side: Side): boolean {
    const after = this.after(side);
    return after?.parent != null && after.parent.partner !== this.before[side]?.parent;
  }
}
