import { childrenOf } from '../../core/node/records.js';
import { isBlank } from '../../core/node/text.js';
import type { TreeNode } from '../../core/node/types.js';
import { longestIncreasingSubsequence } from '../../core/util/sequences.js';
import type { MatchNode } from '../diff/match-node.js';
import { counterpart, type Origin, type Side } from './origins.js';

/** One side's children of a node of the base, as far as they may differ from the base's. */

/** A child with the white space before it. The end of the list counts as one too, without a node. */
export interface Unit {
  readonly side: Side;
  readonly gap: readonly TreeNode[];
  readonly node: TreeNode | undefined;
  readonly spot: MatchNode | undefined;
  /** Unless it is new. */
  readonly origin: Origin | undefined;
}

export function gapAt(children: readonly TreeNode[], index: number): TreeNode[] {
  let start = index;
  while (isBlank(children[start - 1])) start--;
  const gap: TreeNode[] = [];
  for (let at = start; at < index; at++) gap.push(children[at]);
  return gap;
}

export function originOf(root: Origin, spot: MatchNode): Origin | undefined {
  const old = counterpart(spot);
  return old && !isBlank(old.node) ? root.at(old) : undefined;
}

/** A slot is a place among the base's children: `2 * index` is before a child, and one more is in its place. */
export class Listing {
  /** The indexes in the base that it covers, the end of the list being one. */
  readonly indexes: number[] = [];
  /** The children that kept their places, by their indexes in the base. */
  readonly stayed = new Map<number, Unit>();
  /** Those that came or were moved, by slot. */
  readonly runs = new Map<number, Unit[]>();
  /** The indexes in the base of what each run replaces. */
  readonly replaced = new Map<number, number[]>();
  private readonly covered: Set<number>;

  constructor(
    root: Origin,
    private readonly parent: Origin,
    private readonly side: Side,
  ) {
    const spot = parent.fresh(side);
    if (spot?.changed) this.read(root, spot, spot.changed);
    this.covered = new Set(this.indexes);
  }

  private read(root: Origin, parentSpot: MatchNode, changed: readonly MatchNode[]): void {
    const { parent, side } = this;
    const [old, fresh] = [childrenOf(parent.node), childrenOf(parentSpot.node)];
    const growth = fresh.length - old.length;
    let last = parentSpot.start + changed.length;
    while (isBlank(fresh[last])) last++;
    const units: Unit[] = [];
    for (let index = parentSpot.start; index <= last; index++) {
      if (isBlank(fresh[index])) continue;
      const spot: MatchNode | undefined = changed[index - parentSpot.start];
      const origin = spot
        ? originOf(root, spot)
        : index < fresh.length
          ? parent.part(index - growth)
          : undefined;
      units.push({ side, gap: gapAt(fresh, index), node: fresh[index], spot, origin });
    }
    for (let index = parentSpot.start; index <= last - growth; index++)
      if (!isBlank(old[index])) this.indexes.push(index);

    const places = Int32Array.from(units, ({ origin, node }) =>
      !node ? old.length : origin?.parent === parent ? origin.index : -1,
    );
    let [from, to] = [0, 0];
    for (const anchor of longestIncreasingSubsequence(places)) {
      const passed: number[] = [];
      for (; this.indexes[from] < places[anchor]; from++) passed.push(this.indexes[from]);
      const slot = passed.length > 0 ? 2 * passed[0] + 1 : 2 * places[anchor];
      if (anchor > to) this.runs.set(slot, units.slice(to, anchor));
      if (passed.length > 0) this.replaced.set(slot, passed);
      this.stayed.set(places[anchor], units[anchor]);
      [from, to] = [from + 1, anchor + 1];
    }
  }

  /** The child with an index in the base, if it is still in its place. */
  at(index: number): Unit | undefined {
    if (this.covered.has(index)) return this.stayed.get(index);
    const children = childrenOf(this.parent.node);
    const origin = index < children.length ? this.parent.part(index) : undefined;
    return { side: this.side, gap: gapAt(children, index), node: origin?.node, spot: undefined, origin };
  }
}
