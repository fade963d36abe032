import { isSpace, isTextual } from '../../core/node/text.js';
import { ancestry } from '../../core/util/walk.js';
import { type Direction, sibling } from '../../core/working/navigation.js';
import type { Working } from '../../core/working/working.js';
import type { Tracker } from './tracker.js';
import type { Twins } from './twins.js';

/** Where a place among my children is in the target, and which of the target's nodes go along with one of mine. */

export type Place = readonly [parent: Working, next: Working | null];

const before = (node: Working): Place => [node.parent as Working, node];
const after = (node: Working): Place => [node.parent as Working, sibling(node, 1)];

/** The child of `parent` that holds a node, or is it. */
function childAround(parent: Working, node: Working | null): Working | null {
  let at = node;
  while (at && at.parent !== parent) at = at.parent;
  return at;
}

/** Where the content of a new element of mine comes from, and whether it is all the rest of that. */
interface Origin {
  readonly source: Working;
  readonly isSplitOff: boolean;
}

export class Placement {
  /** My new elements that are yet to be put in, beside what they are going to hold. */
  readonly waiting = new Set<Working>();
  private readonly origins = new Map<Working, Origin>();

  constructor(private readonly twins: Twins) {}

  private get target(): Tracker {
    return this.twins.target;
  }

  /** Whether a node is in a parent, or only inside what they wrapped it in there. */
  isIn(parent: Working | null | undefined, node: Working): boolean {
    let at = node.parent;
    while (at && at !== parent && this.target.isTheirs(at)) at = at.parent;
    return at === parent;
  }

  private pastTheirs([parent, start]: Place): Place {
    let next = start;
    while (
      next &&
      !this.twins.goesFirst &&
      this.target.isTheirs(next) &&
      !this.target.theirWrappers.has(next)
    )
      next = sibling(next, 1);
    return [parent, next];
  }

  /** The place between two siblings of mine, if they took it elsewhere: by wrapping, splitting or joining. */
  private following(parent: Working, left: Working | null, right: Working | null): Place | null {
    const { twins, target } = this;
    const home = twins.of(parent);
    const [last, first] = [left && twins.edgeOf(left, -1), right && twins.edgeOf(right, 0)];
    if (last && first && last.parent === first.parent && last.parent !== home)
      return before(twins.cutAt(right as Working, 0) as Working);
    const isGone = !target.has(home);
    const isProse = left !== null && isTextual(left.record) && !isSpace(left.record.data);
    const hasLeft = (node: Working | null): boolean => node !== null && !this.isIn(home, node);
    if (
      hasLeft(last) &&
      (!first || hasLeft(first)) &&
      (isGone || isProse || target.isTheirs(last?.parent as Working))
    ) {
      return this.pastTheirs(after(twins.cutAt(left as Working, -1) as Working));
    }
    return first && isGone ? before(twins.cutAt(right as Working, 0) as Working) : null;
  }

  /** The same in the parent itself: beside the nearest sibling that they left in its place. */
  private within(home: Working, left: Working | null, right: Working | null, node: Working): Place {
    const { twins } = this;
    const stays = (other: Working | null, side: 0 | -1): Working | null => {
      const edge = other && other !== node ? twins.edgeOf(other, side) : null;
      return edge && this.isIn(home, edge) && !this.target.reordered.has(edge)
        ? childAround(home, twins.cutAt(other as Working, side))
        : null;
    };
    const next = twins.goesFirst ? null : stays(right, 0);
    if (next || (!right && !twins.goesFirst)) return [home, next];
    for (let at = left; at; at = sibling(at, -1)) {
      const previous = stays(at, -1);
      if (previous) return at === left ? after(previous) : this.pastTheirs(after(previous));
    }
    return [home, home.children.at(0)];
  }

  /** The place for a node that stands, or is about to stand, between two siblings. `null` if their parent is gone. */
  between(parent: Working, left: Working | null, right: Working | null, node: Working): Place | null {
    const home = this.twins.of(parent);
    const skip = (from: Working | null, direction: Direction): Working | null => {
      let at = from;
      while (at && (at === node || this.waiting.has(at))) at = sibling(at, direction);
      return at;
    };
    const [previous, next] = [skip(left, -1), skip(right, 1)];
    return (
      this.following(parent, previous, next) ??
      (this.target.has(home) ? this.within(home, previous, next, node) : null)
    );
  }

  of(node: Working): Place | null {
    return this.between(node.parent as Working, sibling(node, -1), sibling(node, 1), node);
  }

  /** Nodes with each wrapper of theirs in place of its content, if that is all among them. */
  lifted(nodes: readonly Working[], home: Working): Working[] {
    let current = [...nodes];
    for (let isDone = false; !isDone; ) {
      const all = new Set(current);
      const isCovered = (parent: Working): boolean =>
        parent !== home &&
        this.target.isTheirs(parent) &&
        this.isIn(home, parent) &&
        parent.children.all().every((child) => all.has(child) || this.isNew(child));
      const next = [
        ...new Set(
          current.map((node) => (isCovered(node.parent as Working) ? (node.parent as Working) : node)),
        ),
      ];
      isDone = next.every((node) => all.has(node));
      current = next;
    }
    return current;
  }

  private isNew(node: Working): boolean {
    const { target } = this;
    if (isTextual(node.record)) return target.weave.piecesOf(node).every(({ source }) => source.isTheirs);
    return target.isTheirs(node) && !target.theirWrappers.has(node);
  }

  /** Nodes with what they put between them. With `'all'` the rest of the parent goes too, so whatever they put there does. */
  withNeighbours(
    nodes: readonly Working[],
    { leading, trailing }: { leading: boolean; trailing: 'none' | 'new' | 'all' },
  ): Working[] {
    const { target } = this;
    const goesAlong = (node: Working): boolean =>
      this.isNew(node) || (trailing === 'all' && (target.isTheirs(node) || target.arrived.has(node)));
    const run = (node: Working, direction: Direction): Working[] => {
      const found: Working[] = [];
      for (let at = sibling(node, direction); at && goesAlong(at); at = sibling(at, direction))
        found.push(at);
      return found;
    };
    const all = nodes.flatMap((node, index) => [
      node,
      ...(trailing !== 'none' || index < nodes.length - 1 ? run(node, 1) : []),
    ]);
    return [...new Set(leading ? [...run(nodes[0], -1).reverse(), ...all] : all)];
  }

  /** The place for a waiting element that `node` is the first to go into, if it is wrapped or split off by that. */
  besideContent(wrapper: Working, node: Working, parts: readonly Working[]): Place | null {
    const outer = childAround(wrapper.parent as Working, node);
    const distance = outer && wrapper.index - outer.index;
    if (!distance || Math.abs(distance) > 1 || parts.length === 0) return null;
    const beside =
      outer === node ? parts[0] : childAround(this.twins.of(wrapper.parent as Working), parts[0]);
    const isSplitOff = distance > 0 && outer !== node;
    if (beside) this.origins.set(wrapper, { source: parts[0].parent as Working, isSplitOff });
    return beside && (isSplitOff ? after : before)(beside);
  }

  originAround(node: Working): Origin | undefined {
    return this.origins.get(ancestry(node).findLast((outer) => this.origins.has(outer)) as Working);
  }
}
